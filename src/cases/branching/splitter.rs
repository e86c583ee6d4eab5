//! Cutting a site up by the factors of leading coefficients.

use crate::cases::witness::Image;
use crate::cases::{Site, Stratum};
use crate::poly::Poly;
use crate::work;

/// The effort allowed for splitting or saturating a stratum. Beyond it, that is put off, and often never needed.
const SPLIT_EFFORT: u64 = 400_000;

pub fn briefly<T>(job: impl FnOnce() -> T) -> Option<T> {
    work::attempt(SPLIT_EFFORT, job)
}

/// A site without a cut, as it is cut down pivot by pivot.
pub struct Splitter {
    pub rest: Option<Site>,
    pub pivots: Vec<Poly>,
    /// What was cut off.
    pub open: Vec<Site>,
}

impl Splitter {
    /// `leads` gives, for each minimal leading monomial, the leading coefficients of the members that have it.
    pub fn split(&mut self, pivot: &Poly, leads: &[&[Poly]]) {
        let Some(site) = self.rest.take() else { return };
        let (nonzero, zero) = match briefly(|| site.stratum.split(pivot)) {
            Some((nonzero, zero)) if zero.is_empty() => {
                return self.rest = nonzero.map(|stratum| Site { stratum, ..site });
            }
            Some((nonzero, zero)) => {
                let mut path = site.path.clone();
                path.zero.extend(nonzero.is_some().then(|| pivot.clone()));
                (nonzero, Site::along(zero, path))
            }
            None => match site.stratum.with_nonzero_unsaturated(pivot) {
                Some(nonzero) => (Some(nonzero), vec![site.clone().cut_by(pivot)]),
                None => (None, vec![Site { cut: vanishing_throughout(&site.stratum, pivot, leads), ..site.clone() }]),
            },
        };
        self.open.extend(zero);
        self.pivots.push(pivot.clone());
        self.rest = nonzero.map(|stratum| Site { stratum, ..site });
        self.rest.iter_mut().for_each(|rest| rest.path.nonzero.push(vec![pivot.clone()]));
    }
}

/// A pivot that vanishes on the whole stratum shows that the equations are not radical, and seldom comes alone. Taking
/// in the others with it saves a basis for each.
fn vanishing_throughout(stratum: &Stratum, pivot: &Poly, leads: &[&[Poly]]) -> Vec<Poly> {
    let mut image = Image::of_basis(stratum.ring(), stratum.equations()).with_zero(pivot);
    let mut found = vec![pivot.clone()];
    for group in leads {
        for lead in group.iter() {
            if image.contains(lead) {
                continue;
            }
            let lead = Poly::product(stratum.ring(), &stratum.open_factors(lead));
            if image.meets(&[stratum.nonzero(), std::slice::from_ref(&lead)].concat()) {
                break;
            }
            image = image.with_zero(&lead);
            found.push(lead);
        }
    }
    found
}
