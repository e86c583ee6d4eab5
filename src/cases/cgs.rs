//! Comprehensive Gröbner systems: the branches of `branching`, gathered into cases.
//!
//! A special case is merged into a more general one wherever the general basis is proved to serve it too.

use super::assemble::Piece;
use super::branching::{Basis, Branch, cgs_tree};
use super::parametric::Parametric;
use super::{Case, Cases, Condition, Stratum};
use crate::poly::{Poly, Ring, hidden_grading};
use crate::work;

/// The effort allowed for proving that a basis serves another stratum. Without the proof there is one more case.
const MERGE_EFFORT: u64 = 1_000_000;

/// Minimal bases for all parameter values that the assumptions allow. The polynomials are in `unknowns.above(params)`.
pub fn cgs(unknowns: &Ring, params: &Ring, polys: &[Poly], assumptions: &Condition) -> Cases<Basis> {
    let ring = unknowns.above(params);
    let Some(weights) = hidden_grading(&ring, polys) else {
        return merged_cases(unknowns, params, polys, assumptions);
    };
    let (upper, lower) = weights.split_at(unknowns.variables());
    let (unknowns, weighted) = (unknowns.graded_by(upper), params.ordered_by(lower));
    let polys: Vec<Poly> = polys.iter().map(|f| f.in_ring(&unknowns.above(&weighted))).collect();
    let found = merged_cases(&unknowns, &weighted, &polys, &assumptions.map(|f| f.in_ring(&weighted)));
    let restore = |Case { when, mut value }: Case<Basis>| {
        value.polys.iter_mut().for_each(|g| *g = g.in_ring(&ring).normalized());
        Case { when: when.map(|f| f.in_ring(params).normalized()), value }
    };
    Cases {
        params: params.clone(),
        assumptions: assumptions.clone(),
        cases: found.cases.into_iter().map(restore).collect(),
    }
}

fn merged_cases(unknowns: &Ring, params: &Ring, polys: &[Poly], assumptions: &Condition) -> Cases<Basis> {
    let trees =
        work::parallel_map(Stratum::partition(params, assumptions), |stratum| cgs_tree(unknowns, polys, stratum));
    let sure = trees.iter().any(Branch::has_point_without_solution);
    let (mut pieces, ring) = (vec![], unknowns.above(params));
    trees.into_iter().for_each(|tree| tree.collect(&ring, &mut pieces));
    let is_unsolvable = |piece: &Piece<Basis>| piece.value.dimension < 0;
    if !sure && pieces.iter().filter(|piece| is_unsolvable(piece)).all(|piece| piece.strata().is_empty()) {
        pieces.retain(|piece| !is_unsolvable(piece));
    }
    let split = |Piece { site, hole, value }: Piece<Basis>| {
        let members: Vec<Parametric> = value.polys.iter().map(|g| Parametric::new(g, params)).collect();
        Piece { site, hole, value: (value, members) }
    };
    let cases =
        Cases::from_pieces(params, assumptions, pieces.into_iter().map(split).collect(), |general, stratum, own| {
            serves(&general.1, stratum, &own.1)
        });
    cases.map(|(basis, _)| basis.clone())
}

/// Minimal bases on disjoint parts of one stratum, not merged.
pub fn cgs_strata(unknowns: &Ring, polys: &[Poly], stratum: Stratum) -> Vec<(Stratum, Basis)> {
    let (mut pieces, ring) = (vec![], unknowns.above(stratum.ring()));
    cgs_tree(unknowns, polys, stratum).collect(&ring, &mut pieces);
    pieces.iter().flat_map(|piece| piece.strata().into_iter().map(|part| (part, piece.value.clone()))).collect()
}

fn serves(general: &[Parametric], stratum: &Stratum, own: &[Parametric]) -> bool {
    let pairs = || general.iter().zip(own);
    general.len() == own.len()
        && pairs().all(|(f, g)| f.lead() == g.lead())
        && general.iter().all(|f| !stratum.reduce(f.leading_coefficient()).is_zero())
        && pairs().all(|(f, g)| f.is_proportional(g, stratum))
        && work::attempt(MERGE_EFFORT, || general.iter().all(|f| stratum.never_zero(f.leading_coefficient())))
            == Some(true)
}

impl Branch {
    fn has_point_without_solution(&self) -> bool {
        self.surely_inconsistent || self.children.iter().any(Branch::has_point_without_solution)
    }

    pub(super) fn collect(self, ring: &Ring, pieces: &mut Vec<Piece<Basis>>) {
        if !self.consistency.is_empty() {
            let hole = self.consistency.into_iter().filter(|f| !f.is_constant()).collect();
            pieces.push(Piece { site: self.site, hole, value: Basis { polys: vec![Poly::one(ring)], dimension: -1 } });
        }
        pieces.extend(self.settled.map(|(site, value)| Piece { site, hole: vec![], value }));
        self.children.into_iter().for_each(|child| child.collect(ring, pieces));
    }
}
