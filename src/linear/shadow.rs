//! The image of a set of parameter values modulo a prime, where Gröbner bases have no coefficients to swell.
//!
//! Over Q its answers are probable: they can be wrong only if the prime divides one of finitely many integers that
//! depend on the set. The prime has 31 bits and is drawn from a hash of the set, so no choice of coefficients is bad
//! for it except by chance. Over a prime field the answers are exact.

use crate::arith::primes_for;
use crate::groebner;
use crate::poly::{Order, Poly, Ring};
use crate::work;

/// A variable is recognized as zero if this power of it is in the ideal. Missing one only costs brevity.
const AXIS_POWER: u32 = 64;
const AXIS_EFFORT: u64 = 500_000;

pub struct Shadow {
    /// The parameters, then the inverse of the product of the nonzero factors.
    ring: Ring,
    basis: Vec<Poly>,
}

impl Shadow {
    /// Of the points where the equations vanish and the factors do not.
    pub fn new(params: &Ring, equations: &[Poly], factors: &[Poly]) -> Shadow {
        let field = params.field().or_else(|| primes_for(&(equations, factors)).next());
        let ring = Ring::with_blocks(&[(Order::Grevlex, params.variables() + 1)], field);
        let mut generators: Vec<Poly> = equations.iter().map(|f| f.in_ring(&ring)).collect();
        let inverted = &Poly::product(params, factors).in_ring(&ring) * &Poly::variable(&ring, params.variables());
        generators.push(&inverted - &Poly::one(&ring));
        Shadow { basis: groebner::basis(&ring, &generators), ring }
    }

    pub fn is_empty(&self) -> bool {
        groebner::is_unit(&self.basis)
    }

    /// Whether `f` is in the ideal, which is enough for it to vanish on the set.
    pub fn contains(&self, f: &Poly) -> bool {
        groebner::normal_form(&f.in_ring(&self.ring), &self.basis).0.is_zero()
    }

    pub fn always_zero(&self, f: &Poly) -> bool {
        let f = groebner::normal_form(&f.in_ring(&self.ring), &self.basis).0;
        f.is_zero() || (self.vanishes_on_a_slice(&f) && groebner::in_radical_of_basis(&self.basis, &f))
    }

    /// A necessary condition that is far cheaper: the slice has finitely many points, and fewer variables.
    fn vanishes_on_a_slice(&self, f: &Poly) -> bool {
        let mut rng = fastrand::Rng::with_seed(1);
        let free = groebner::independent_variables(&self.ring, &self.basis);
        let point: Vec<_> = free.into_iter().map(|v| (v, Poly::constant(&self.ring, rng.u32(..).into()))).collect();
        let sliced = |f: &Poly| point.iter().fold(f.clone(), |f, (variable, value)| f.substituted(*variable, value));
        point.is_empty()
            || groebner::in_radical(&self.ring, &self.basis.iter().map(sliced).collect::<Vec<_>>(), &sliced(f))
    }

    /// Parameters that are zero on the whole set.
    pub fn vanishing_variables(&self) -> Vec<usize> {
        let vanishes = |&variable: &usize| {
            let power = Poly::variable(&self.ring, variable).pow(AXIS_POWER);
            work::attempt(AXIS_EFFORT, || self.contains(&power)) == Some(true)
        };
        (0..self.ring.variables() - 1).filter(vanishes).collect()
    }
}
