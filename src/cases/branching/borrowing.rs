//! Branches whose own basis would be costly.
//!
//! A block basis has several members for one leading monomial, and any of them serves where its leading coefficient is
//! not zero (Kapur, Sun and Wang's choice of a minimal Dickson basis is free). So each is used on the part where those
//! before it lose their lead, and a new basis is needed only where all of them do. Whether a part is empty is decided
//! modulo a prime.

use super::{Branch, Site, System};
use crate::cases::parametric::Parametric;
use crate::cases::witness::Image;
use crate::poly::Poly;
use crate::work;

/// A branch that is to use the first member left in each group.
pub(super) struct Loan<'a> {
    site: Site,
    groups: Vec<&'a [Poly]>,
    /// Leading coefficients that the site's equations force to be zero.
    lost: Vec<Poly>,
    /// Of the site's equations and of `lost`.
    image: Image,
    /// Whether there are solutions throughout.
    solvable: bool,
}

/// Whether it is plain that all members of some group lose their lead, so that the site needs its own basis anyway.
pub(super) fn is_futile(site: &Site, groups: &[Vec<Poly>]) -> bool {
    let loses_lead = |g: &Poly| {
        let lead = g.terms_over(site.stratum.ring()).swap_remove(0).1;
        site.cut.iter().any(|f| lead.exact_div(f).is_some()) || site.stratum.reduce(&lead).is_zero()
    };
    groups.iter().any(|group| group.iter().all(loses_lead))
}

impl<'a> Loan<'a> {
    pub(super) fn new(site: Site, groups: &'a [Vec<Poly>], solvable: bool) -> Loan<'a> {
        let image = site.image(groups);
        Loan { site, groups: groups.iter().map(Vec::as_slice).collect(), lost: vec![], image, solvable }
    }

    /// The loan for a part on which the first member of one group loses its lead.
    fn without_first(&self, group: usize, site: Site, image: Image) -> Loan<'a> {
        let mut groups = self.groups.clone();
        groups[group] = &groups[group][1..];
        Loan { site, groups, lost: self.lost.clone(), image, solvable: self.solvable }
    }
}

impl System<'_> {
    pub(super) fn borrow(&self, loan: Loan) -> Branch {
        let Some(members) = loan.groups.iter().map(|group| group.first().cloned()).collect::<Option<Vec<Poly>>>()
        else {
            let basis = self.block_basis(&loan.site.stratum, &[&loan.site.cut[..], &loan.lost].concat(), &[]);
            return self.explore(loan.site, basis, loan.solvable);
        };
        let ring = loan.site.stratum.ring();
        let split: Vec<Parametric> = members.iter().map(|g| Parametric::new(g, ring)).collect();
        let (mut rest, mut pivots, mut open) = (Some(loan.site.clone()), vec![], vec![]);
        for (index, lead) in split.iter().map(Parametric::leading_coefficient).enumerate() {
            let Some(site) = &mut rest else { break };
            let factors = site.stratum.open_factors(lead);
            if factors.is_empty() {
                continue;
            }
            let pivot = Poly::product(ring, &factors);
            let (narrower, smaller) = (site.stratum.clone().avoiding(factors.iter()), loan.image.with_zero(&pivot));
            if !smaller.meets(site.stratum.nonzero()) {
                site.stratum = narrower;
            } else if loan.image.meets(narrower.nonzero()) {
                open.push(loan.without_first(index, site.clone().cut_by(&pivot), smaller));
                site.stratum = narrower;
                site.path.nonzero.extend(factors.into_iter().map(|factor| vec![factor]));
                pivots.push(pivot);
            } else {
                // Nothing is left of this choice, so the others share all that remains.
                let mut next = loan.without_first(index, site.clone(), smaller);
                next.lost.extend((!loan.image.contains(&pivot)).then_some(pivot));
                open.push(next);
                rest = None;
            }
        }
        let settled = rest.filter(|site| loan.image.meets(site.stratum.nonzero())).map(|site| {
            let basis = self.basis(&self.tidy(split.iter(), &site.stratum));
            (site, basis)
        });
        work::report(usize::from(settled.is_some()), open.len() as isize - 1);
        let children = work::parallel_map(open, |loan| self.borrow(loan));
        Branch { site: loan.site, consistency: vec![], surely_inconsistent: false, members, pivots, settled, children }
    }
}
