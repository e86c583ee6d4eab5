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
mod consistency;
mod splitter;

use super::parametric::{Parametric, divides};
use super::{Site, Stratum};
use crate::groebner::{self, Task};
use crate::poly::{Monomial, Poly, Ring};
use crate::work;
use borrowing::Loan;
use splitter::Splitter;

/// The effort allowed for reducing the tail of one member. It only makes a basis shorter and easier to merge.
const TAIL_EFFORT: u64 = 500_000;

/// How long the exact and tidy way is tried, before one that is cheaper.
#[derive(Clone, Copy)]
pub(super) struct Efforts {
    /// For a branch's own basis. Beyond it, the members of the one above are tried.
    pub basis: u64,
    /// For splitting or saturating a stratum. Beyond it, that is put off, and often never needed.
    pub split: u64,
}

/// Some tenths of a second, and about a hundredth.
const EFFORTS: Efforts = Efforts { basis: 20_000_000, split: 400_000 };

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
    tree_with_effort(unknowns, polys, stratum, EFFORTS)
}

pub(super) fn tree_with_effort(unknowns: &Ring, polys: &[Poly], stratum: Stratum, efforts: Efforts) -> Branch {
    work::report(0, 1);
    let system = System { unknowns, ring: unknowns.above(stratum.ring()), polys, efforts };
    let basis = system.block_basis(&stratum, &[], &[]);
    system.explore(Site::new(stratum), basis, false)
}

struct System<'a> {
    unknowns: &'a Ring,
    ring: Ring,
    polys: &'a [Poly],
    efforts: Efforts,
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
    corners.iter().filter(|corner| corner.factors.contains(pivot)).all(keeps_lead)
}

impl System<'_> {
    fn briefly<T>(&self, job: impl FnOnce() -> T) -> Option<T> {
        work::attempt(self.efforts.split, job)
    }

    /// Opens a branch below the one that has these members. `solvable` says that there are solutions throughout.
    fn descend(&self, site: Site, groups: &[Vec<Poly>], members: &[Poly], solvable: bool) -> Branch {
        let own = || self.block_basis(&site.stratum, &site.cut, members);
        match if borrowing::is_futile(&site, groups) { Some(own()) } else { work::attempt(self.efforts.basis, own) } {
            Some(basis) => self.explore(site, basis, solvable),
            None => self.borrow(Loan::new(site, groups, solvable)),
        }
    }

    fn explore(&self, site: Site, (eliminants, groups): BlockBasis, solvable: bool) -> Branch {
        let stratum = &site.stratum;
        let members: Vec<Poly> = groups.iter().map(|group| group[0].clone()).collect();
        let parts = self
            .briefly(|| stratum.with_basis(&eliminants))
            .unwrap_or_else(|| stratum.with_basis_unsaturated(&eliminants));
        let mut consistency = if solvable { vec![] } else { consistency::conditions(stratum, &eliminants, &parts) };
        let needless = self.briefly(|| consistency::hold_throughout(&site, &consistency, &parts));
        if needless == Some(true) {
            consistency.clear();
        }
        let mut path = site.path.clone();
        path.zero.extend_from_slice(&consistency);
        let mut open = Site::along(parts, path);
        // If factoring or saturation has found more equations, a new basis has simpler leading coefficients.
        let rest = open.pop_if(|part| part.stratum.equations() == eliminants);
        let mut splitter = Splitter { rest, pivots: vec![], open, effort: self.efforts.split };
        let settled = self.settle(&groups, &mut splitter);
        let Splitter { pivots, open, .. } = splitter;
        work::report(usize::from(settled.is_some()) + usize::from(!consistency.is_empty()), open.len() as isize - 1);
        let is_finite =
            || consistency::is_finite(stratum, self.unknowns.variables(), self.polys.iter().chain(&members));
        let solvable = solvable || !open.is_empty() && is_finite();
        let children = work::parallel_map(open, |part| self.descend(part, &groups, &members, solvable));
        Branch { site, consistency, surely_inconsistent: needless == Some(false), members, pivots, settled, children }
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
        let is_dense = has_choice && self.briefly(|| factors.iter().all(|f| whole.is_dense_without(f))) == Some(true);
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
            let rest = &splitter.rest.as_ref()?.stratum;
            if self.briefly(|| can_skip(rest, pivot, &corners)) != Some(true) {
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
