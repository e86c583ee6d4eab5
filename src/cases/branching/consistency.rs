//! Where a branch has no solution: off the zeros of the members without unknowns.
//!
//! Often that is nowhere, and those members only differ from the branch's equations by multiplicities. Finding this out
//! keeps empty alternatives out of the conditions.

use crate::cases::witness::Image;
use crate::cases::{Site, Stratum};
use crate::poly::Poly;

/// Square-free polynomials that all vanish exactly where the eliminants do, which is on the parts.
pub fn conditions(stratum: &Stratum, eliminants: &[Poly], parts: &[Stratum]) -> Vec<Poly> {
    if parts.is_empty() {
        return vec![Poly::one(stratum.ring())];
    }
    let reduced = eliminants.iter().map(|f| stratum.reduce(f)).filter(|f| !f.is_zero());
    let mut conditions: Vec<Poly> = reduced.map(|f| Poly::product(stratum.ring(), &stratum.open_factors(&f))).collect();
    conditions.sort();
    conditions.dedup();
    conditions
}

/// Whether the conditions, whose zeros on the site are the parts, vanish on all of it.
pub fn hold_throughout(site: &Site, conditions: &[Poly], parts: &[Stratum]) -> bool {
    let stratum = &site.stratum;
    if conditions.is_empty() {
        return true;
    }
    if site.cut.is_empty() {
        let dimension = stratum.dimension();
        let are_thinner = stratum.is_saturated() && parts.iter().all(|part| part.dimension() < dimension);
        return !are_thinner && conditions.iter().all(|f| stratum.always_zero(f));
    }
    let absorb = |image: Image, f: &Poly| image.always_zero(f, stratum.nonzero()).then(|| image.with_zero(f));
    conditions.iter().try_fold(site.image(conditions), absorb).is_some()
}

/// Whether a power of each unknown leads one of these members of the ideal, with a coefficient that is known to be
/// nonzero. Then no solution escapes to infinity, and there is one wherever the members without unknowns vanish.
pub fn is_finite<'a>(stratum: &Stratum, unknowns: usize, members: impl Iterator<Item = &'a Poly>) -> bool {
    let mut is_bounded = vec![false; unknowns];
    for g in members.filter(|g| !g.is_zero()) {
        let mut occurring = (0..unknowns).filter(|&v| g.ring().exponent(g.leading_monomial(), v) > 0);
        if let (Some(only), None) = (occurring.next(), occurring.next()) {
            is_bounded[only] |= stratum.without_nonzero_factors(&g.terms_over(stratum.ring())[0].1).is_constant();
        }
    }
    !is_bounded.contains(&false)
}
