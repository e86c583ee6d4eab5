//! From the pieces that an engine found to the cases that a user sees: merged, simplified, the generic one first.

use super::simplify::simplify;
use super::site::Site;
use super::{Case, Cases, Condition, Stratum};
use crate::poly::{Poly, Ring};
use crate::work;

/// A value, and the set on which it holds.
pub struct Piece<T> {
    pub site: Site,
    /// If there are any, their common zeros are left out of the stratum.
    pub hole: Vec<Poly>,
    pub value: T,
}

impl<T> Piece<T> {
    pub fn whole(stratum: Stratum, value: T) -> Piece<T> {
        Piece { site: Site::new(stratum), hole: vec![], value }
    }

    /// Disjoint strata that make up the set.
    pub fn strata(&self) -> Vec<Stratum> {
        let parts = self.site.stratum.saturated().with_zeros(&self.site.cut);
        if self.hole.is_empty() {
            parts
        } else {
            parts.iter().flat_map(|part| part.with_some_nonzero(&self.hole)).collect()
        }
    }
}

impl<T> Cases<T> {
    /// The strata must partition the assumptions. `serves(value, stratum, its_value)` tells whether a value is right
    /// on all of another stratum too, so that one case will do for both.
    pub fn assemble(
        params: &Ring,
        assumptions: &Condition,
        pieces: Vec<(Stratum, T)>,
        serves: impl Fn(&T, &Stratum, &T) -> bool,
    ) -> Cases<T> {
        let pieces = pieces.into_iter().map(|(stratum, value)| Piece::whole(stratum, value)).collect();
        Cases::from_pieces(params, assumptions, pieces, serves)
    }

    /// As [`Cases::assemble`], for pieces with cuts and holes. Of those with one value, one must not be empty.
    pub fn from_pieces(
        params: &Ring,
        assumptions: &Condition,
        mut pieces: Vec<Piece<T>>,
        serves: impl Fn(&T, &Stratum, &T) -> bool,
    ) -> Cases<T> {
        pieces.sort_by_cached_key(|piece| piece.site.cut.len() as i32 - piece.site.stratum.dimension());
        let (mut values, mut regions): (Vec<T>, Vec<Vec<_>>) = (vec![], vec![]);
        for Piece { site, hole, value } in pieces {
            let mut region = site.description();
            region.nonzero.extend((!hole.is_empty()).then_some(hole));
            match values.iter().position(|earlier| serves(earlier, &site.stratum, &value)) {
                Some(index) => regions[index].push(region),
                None => {
                    values.push(value);
                    regions.push(vec![region]);
                }
            }
        }
        let conditions = work::parallel_map(regions, |regions| simplify(params, regions));
        let cases = conditions.into_iter().zip(values).map(|(when, value)| Case { when, value }).collect();
        Cases { params: params.clone(), assumptions: assumptions.clone(), cases }
    }
}
