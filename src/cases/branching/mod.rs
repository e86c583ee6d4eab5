//! The branching behind a comprehensive Gröbner system, after Kapur, Sun and Wang ("A new algorithm for computing
//! comprehensive Gröbner systems").
//!
//! On a stratum, take a Gröbner basis of the system and the stratum's equations, with the unknowns above the
//! parameters. Where one of its members without unknowns is not zero, there is no solution. Elsewhere, one member for
//! each minimal leading monomial in the unknowns gives a minimal basis, at every point where their leading coefficients
//! are not zero. Each factor of those opens a branch. The result is as certain as the bases behind it.
//!
//! Many such branches are needless. Reducing the members by each other often frees their leading coefficients of a
//! factor s. If the zeros of s are nowhere dense, then by continuity the reduced members remain a Gröbner basis there,
//! of an ideal that contains the system's. The two ideals are equal wherever each leading monomial still occurs in
//! the system's, so no branch is needed for s if, on its zeros, another member with that monomial keeps its lead.

mod borrowing;
mod splitter;

use super::parametric::{Parametric, divides};
use super::witness::Image;
use super::{Site, Stratum};
use crate::groebner::{self, Task};
use crate::poly::{Monomial, Poly, Ring};
use crate::work;
use borrowing::Loan;
use splitter::{Splitter, briefly};

/// The effort allowed for reducing the tail of one member. It only makes a basis shorter and easier to merge.
const TAIL_EFFORT: u64 = 500_000;
/// The effort allowed for a branch's own basis, before the members of the one above are tried: a tenth of a second.
const BASIS_EFFORT: u64 = 20_000_000;

/// A minimal Gröbner basis at every point of its case.
#[derive(Clone, Debug, PartialEq)]
pub struct Basis {
    /// Ascending, in the ring of the unknowns above the parameters.
    pub polys: Vec<Poly>,
    /// Of the solution set; −1 if it is empty.
    pub dimension: i32,
}

/// One step of the algorithm, with all that follows from it.
pub struct Branch {
    pub site: Site,
    /// The members without unknowns, apart from those that vanish on the stratum. Solutions need them all to be zero.
    pub consistency: Vec<Poly>,
    /// Whether it is known that they are not all zero throughout the branch.
    pub surely_inconsistent: bool,
    /// The other members with a minimal leading monomial.
    pub members: Vec<Poly>,
    /// The factors of their leading coefficients that were branched on.
    pub pivots: Vec<Poly>,
    /// Where all of `consistency` and none of `pivots` vanish.
    pub settled: Option<(Site, Basis)>,
    pub children: Vec<Branch>,
}

/// The whole course of the algorithm on one stratum.
pub fn cgs_tree(unknowns: &Ring, polys: &[Poly], stratum: Stratum) -> Branch {
    tree_with_effort(unknowns, polys, stratum, BASIS_EFFORT)
}

pub(super) fn tree_with_effort(unknowns: &Ring, polys: &[Poly], stratum: Stratum, basis_effort: u64) -> Branch {
    work::report(0, 1);
    let system = System { unknowns, ring: unknowns.above(stratum.ring()), polys, basis_effort };
    let basis = system.block_basis(&stratum, &[], &[]);
    system.explore(Site::new(stratum), basis, false)
}

struct System<'a> {
    unknowns: &'a Ring,
    ring: Ring,
    polys: &'a [Poly],
    basis_effort: u64,
}

/// The basis of the ideal's part without unknowns, and the members for each minimal leading monomial.
type BlockBasis = (Vec<Poly>, Vec<Vec<Poly>>);

/// The members of a block basis that share a minimal leading monomial in the unknowns.
struct Corner {
    first: Parametric,
    leading_coefficients: Vec<Poly>,
    /// The factors of the first leading coefficient that are not known to be nonzero.
    factors: Vec<Poly>,
}

/// Whether every corner keeps its leading monomial where the pivot vanishes.
fn can_skip(part: &Stratum, pivot: &Poly, corners: &[Corner]) -> bool {
    let keeps_lead = |corner: &Corner| {
        let others = &corner.leading_coefficients[1..];
        others.iter().any(|f| part.without_nonzero_factors(f).is_constant())
            || others.iter().any(|f| f.exact_div(pivot).is_none())
                && part.with_zeros(&[others, std::slice::from_ref(pivot)].concat()).is_empty()
    };
    briefly(|| corners.iter().filter(|corner| corner.factors.contains(pivot)).all(keeps_lead)) == Some(true)
}

impl System<'_> {
    /// Opens a branch below the one that has these members. `solvable` says that there are solutions throughout.
    fn descend(&self, site: Site, groups: &[Vec<Poly>], members: &[Poly], solvable: bool) -> Branch {
        match work::attempt(self.basis_effort, || self.block_basis(&site.stratum, &site.cut, members)) {
            Some(basis) => self.explore(site, basis, solvable),
            None => self.borrow(Loan::new(site, groups, solvable)),
        }
    }

    fn explore(&self, site: Site, (eliminants, groups): BlockBasis, solvable: bool) -> Branch {
        let stratum = &site.stratum;
        let members: Vec<Poly> = groups.iter().map(|group| group[0].clone()).collect();
        let parts =
            briefly(|| stratum.with_basis(&eliminants)).unwrap_or_else(|| stratum.with_basis_unsaturated(&eliminants));
        let mut consistency = if solvable { vec![] } else { consistency_conditions(stratum, &eliminants, &parts) };
        let needless = if consistency.is_empty() { Some(true) } else { all_vanish(&site, &consistency, &parts) };
        if needless == Some(true) {
            consistency.clear();
        }
        let mut path = site.path.clone();
        path.zero.extend_from_slice(&consistency);
        let mut open = Site::along(parts, path);
        // If factoring or saturation has found more equations, a new basis has simpler leading coefficients.
        let rest = open.pop_if(|part| part.stratum.equations() == eliminants);
        let mut splitter = Splitter { rest, pivots: vec![], open };
        let settled = self.settle(&groups, &mut splitter);
        let Splitter { pivots, open, .. } = splitter;
        work::report(usize::from(settled.is_some()) + usize::from(!consistency.is_empty()), open.len() as isize - 1);
        let solvable = solvable || !open.is_empty() && self.is_finite(stratum, &members);
        let children = work::parallel_map(open, |part| self.descend(part, &groups, &members, solvable));
        Branch { site, consistency, surely_inconsistent: needless == Some(false), members, pivots, settled, children }
    }

    /// Whether a power of each unknown leads a member of the ideal, with a coefficient that is known to be nonzero.
    /// Then no solution escapes to infinity, and there is one wherever the members without unknowns vanish.
    fn is_finite(&self, stratum: &Stratum, members: &[Poly]) -> bool {
        let mut is_bounded = vec![false; self.unknowns.variables()];
        for g in self.polys.iter().chain(members).filter(|g| !g.is_zero()) {
            let mut occurring = (0..is_bounded.len()).filter(|&v| self.ring.exponent(g.leading_monomial(), v) > 0);
            if let (Some(only), None) = (occurring.next(), occurring.next()) {
                is_bounded[only] |= stratum.without_nonzero_factors(&g.terms_over(stratum.ring())[0].1).is_constant();
            }
        }
        !is_bounded.contains(&false)
    }

    /// `inherited` holds members of the ideal that the branch above has found.
    fn block_basis(&self, stratum: &Stratum, cut: &[Poly], inherited: &[Poly]) -> BlockBasis {
        let in_unknowns =
            |lead: &Monomial| (0..self.unknowns.variables()).map(|v| self.ring.exponent(lead, v)).collect::<Vec<_>>();
        let is_free = |lead: &Monomial| in_unknowns(lead).iter().all(|&exponent| exponent == 0);
        let wanted = |leads: &[&Monomial]| {
            let mut minimal: Vec<Vec<u32>> = vec![];
            let is_wanted = |lead: &&Monomial| {
                let exponents = in_unknowns(lead);
                if !is_free(lead) && !minimal.iter().any(|smaller| divides(smaller, &exponents)) {
                    minimal.push(exponents.clone());
                }
                is_free(lead) || minimal.last() == Some(&exponents)
            };
            leads.iter().map(is_wanted).collect()
        };
        let widen = |f: &Poly| f.aligned_last(&self.ring);
        let known: Vec<Poly> = stratum.equations().iter().map(widen).collect();
        let polys: Vec<Poly> = cut.iter().map(widen).chain(self.polys.iter().chain(inherited).cloned()).collect();
        let basis = Task { ring: &self.ring, polys: &polys, known: &known, wanted: &wanted }.run();
        let (free, others) = basis.split_at(basis.partition_point(|g| is_free(g.leading_monomial())));
        let groups = others.chunk_by(|f, g| in_unknowns(f.leading_monomial()) == in_unknowns(g.leading_monomial()));
        (free.iter().map(|g| g.aligned_last(stratum.ring())).collect(), groups.map(<[Poly]>::to_vec).collect())
    }

    /// Cuts the stratum down to where one basis holds.
    fn settle(&self, groups: &[Vec<Poly>], splitter: &mut Splitter) -> Option<(Site, Basis)> {
        let whole = splitter.rest.as_ref()?.stratum.clone();
        let corner = |group: &Vec<Poly>| {
            let first = Parametric::new(&group[0], whole.ring());
            let leading_coefficients = group.iter().map(|g| g.terms_over(whole.ring()).swap_remove(0).1).collect();
            Corner { factors: whole.open_factors(first.leading_coefficient()), first, leading_coefficients }
        };
        let corners: Vec<Corner> = groups.iter().map(corner).collect();
        let mut factors: Vec<&Poly> = corners.iter().flat_map(|corner| &corner.factors).collect();
        factors.sort_by_key(|f| (f.total_degree(), f.len(), std::cmp::Reverse(*f)));
        factors.dedup();

        let firsts = || corners.iter().map(|corner| &corner.first);
        let has_choice = corners.iter().any(|corner| corner.leading_coefficients.len() > 1);
        let is_dense = has_choice && briefly(|| factors.iter().all(|f| whole.is_dense_without(f))) == Some(true);
        let early = is_dense.then(|| self.tidy(firsts(), &whole));
        let needed = early
            .as_ref()
            .map(|tidied| tidied.iter().flat_map(|g| whole.open_factors(g.leading_coefficient())).collect::<Vec<_>>());
        let needed = needed.filter(|needed| needed.iter().all(|f| factors.contains(&f)));
        let (first, doubtful): (Vec<&Poly>, Vec<&Poly>) =
            factors.iter().partition(|f| needed.as_ref().is_none_or(|needed| needed.contains(f)));
        let leads: Vec<&[Poly]> = corners.iter().map(|corner| &corner.leading_coefficients[..]).collect();
        first.into_iter().for_each(|pivot| splitter.split(pivot, &leads));
        for pivot in doubtful {
            if !can_skip(&splitter.rest.as_ref()?.stratum, pivot, &corners) {
                splitter.split(pivot, &leads);
            }
        }
        let part = splitter.rest.take()?;
        let basis = self.basis(&early.unwrap_or_else(|| self.tidy(firsts(), &part.stratum)));
        Some((part, basis))
    }

    fn basis(&self, tidied: &[Parametric]) -> Basis {
        let lead = |g: &Parametric| Poly::from_terms(self.unknowns, [(g.lead(), 1.into())]);
        let dimension = groebner::dimension(self.unknowns, &tidied.iter().map(lead).collect::<Vec<_>>());
        Basis { polys: tidied.iter().map(|g| g.to_poly(&self.ring)).collect(), dimension }
    }

    /// The members, reduced by each other and freed of their content.
    fn tidy<'a>(&self, members: impl Iterator<Item = &'a Parametric>, stratum: &Stratum) -> Vec<Parametric> {
        let mut tidied: Vec<Parametric> = vec![];
        for member in members {
            let member = member.clone().reduced(stratum).primitive();
            let reduced = work::attempt(TAIL_EFFORT, || member.clone().tail_reduced(&tidied, self.unknowns, stratum));
            tidied.push(reduced.unwrap_or(member));
        }
        tidied
    }
}

/// Square-free polynomials that all vanish exactly where the eliminants do.
fn consistency_conditions(stratum: &Stratum, eliminants: &[Poly], parts: &[Stratum]) -> Vec<Poly> {
    if parts.is_empty() {
        return vec![Poly::one(stratum.ring())];
    }
    let reduced = eliminants.iter().map(|f| stratum.reduce(f)).filter(|f| !f.is_zero());
    let mut conditions: Vec<Poly> = reduced.map(|f| Poly::product(stratum.ring(), &stratum.open_factors(&f))).collect();
    conditions.sort();
    conditions.dedup();
    conditions
}

/// Whether the conditions, whose zeros on the site are the parts, vanish on all of it. `None` if that is costly to tell.
fn all_vanish(site: &Site, conditions: &[Poly], parts: &[Stratum]) -> Option<bool> {
    let stratum = &site.stratum;
    if site.cut.is_empty() {
        let is_thinner = stratum.is_saturated() && parts.iter().all(|part| part.dimension() < stratum.dimension());
        return if is_thinner { Some(false) } else { briefly(|| conditions.iter().all(|f| stratum.always_zero(f))) };
    }
    let on_image = || {
        let start = Image::of_basis(stratum.ring(), stratum.equations());
        let absorb = |image: Image, f: &Poly| {
            (!image.meets(&[stratum.nonzero(), std::slice::from_ref(f)].concat())).then(|| image.with_zero(f))
        };
        conditions.iter().try_fold(site.cut.iter().fold(start, |image, f| image.with_zero(f)), absorb).is_some()
    };
    briefly(on_image)
}
