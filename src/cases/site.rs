//! A set of parameter values as a branching holds it: partly computed, and with the decisions that led there.

use std::hash::Hash;

use super::witness::Image;
use super::{Region, Stratum};
use crate::poly::Poly;

/// A basis of up to this many terms is as readable as a path, and saves the simplifier from computing it again.
const SHORT_TERMS: usize = 60;

#[derive(Clone)]
pub struct Site {
    pub stratum: Stratum,
    /// Further equations, which were too costly to take into the stratum.
    pub cut: Vec<Poly>,
    /// The same set, as the decisions that led to it. They can be far shorter than a Gröbner basis.
    pub path: Region,
}

impl Site {
    pub fn new(stratum: Stratum) -> Site {
        Site { path: stratum.region(), stratum, cut: vec![] }
    }

    /// Sites for disjoint strata that make up the set of a path.
    pub fn along(parts: Vec<Stratum>, path: Region) -> Vec<Site> {
        match <[Stratum; 1]>::try_from(parts) {
            Ok([stratum]) => vec![Site { stratum, cut: vec![], path }],
            Err(parts) => parts.into_iter().map(Site::new).collect(),
        }
    }

    /// The part where f is zero, with nothing computed yet.
    pub fn cut_by(mut self, f: &Poly) -> Site {
        self.cut.push(f.clone());
        self.path.zero.push(f.clone());
        self
    }

    /// Of the stratum's equations and the cut, for questions about the polynomials in `asked`.
    pub(super) fn image(&self, asked: impl Hash) -> Image {
        let Site { stratum, cut, .. } = self;
        Image::of_basis(stratum.ring(), stratum.equations(), (cut, stratum.nonzero(), asked)).with_zeros(cut)
    }

    /// The stratum with its cut.
    pub fn region(&self) -> Region {
        let mut region = self.stratum.region();
        region.zero.extend_from_slice(&self.cut);
        region
    }

    /// The region, or the path if that is much shorter.
    pub fn description(&self) -> Region {
        let terms =
            |region: &Region| region.zero.iter().chain(region.nonzero.iter().flatten()).map(Poly::len).sum::<usize>();
        let region = self.region();
        if terms(&region) > SHORT_TERMS.max(2 * terms(&self.path)) { self.path.clone() } else { region }
    }
}
