//! Cutting a site up by the factors of leading coefficients.

use crate::cases::Site;
use crate::poly::Poly;
use crate::work;

/// A site without a cut, as it is cut down pivot by pivot.
pub struct Splitter {
    pub rest: Option<Site>,
    pub pivots: Vec<Poly>,
    /// What was cut off.
    pub open: Vec<Site>,
    /// What one exact split may spend.
    pub effort: u64,
}

impl Splitter {
    /// `leads` gives, for each minimal leading monomial, the leading coefficients of the members that have it.
    pub fn split(&mut self, pivot: &Poly, leads: &[&[Poly]]) {
        let Some(site) = self.rest.take() else { return };
        let (nonzero, zero) = match work::attempt(self.effort, || site.stratum.split(pivot)) {
            Some((nonzero, zero)) => {
                let mut path = site.path.clone();
                path.zero.extend(nonzero.is_some().then(|| pivot.clone()));
                (nonzero, Site::along(zero, path))
            }
            None => match site.stratum.with_nonzero_unsaturated(pivot) {
                Some(nonzero) => (Some(nonzero), vec![site.clone().cut_by(pivot)]),
                None => (None, vec![Site { cut: vanishing_throughout(&site, pivot, leads), ..site.clone() }]),
            },
        };
        let mut path = site.path;
        if !zero.is_empty() {
            self.open.extend(zero);
            self.pivots.push(pivot.clone());
            path.nonzero.push(vec![pivot.clone()]);
        }
        self.rest = nonzero.map(|stratum| Site { stratum, cut: vec![], path });
    }
}

/// A pivot that vanishes on the whole stratum shows that the equations are not radical, and seldom comes alone. Taking
/// in the others with it saves a basis for each.
fn vanishing_throughout(site: &Site, pivot: &Poly, leads: &[&[Poly]]) -> Vec<Poly> {
    let stratum = &site.stratum;
    let mut image = site.image((pivot, leads)).with_zero(pivot);
    let mut found = vec![pivot.clone()];
    for group in leads {
        for lead in group.iter() {
            if image.contains(lead) {
                continue;
            }
            let lead = Poly::product(stratum.ring(), &stratum.open_factors(lead));
            if !image.always_zero(&lead, stratum.nonzero()) {
                break;
            }
            image = image.with_zero(&lead);
            found.push(lead);
        }
    }
    found
}
