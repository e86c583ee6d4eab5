//! Shows cheaply that a set is not empty, by finding a point of it modulo a prime.
//!
//! Independent variables get random values, which leaves finitely many solutions. A Gröbner basis whose leading
//! coefficients the prime does not divide is flat over the integers localized there, so each of its points modulo the
//! prime comes from one in characteristic zero. A witness therefore is a proof; its absence says nothing.
//!
//! An [`Image`] also decides that a set is empty, modulo a prime. That is as probable as a lifted basis.

use std::hash::Hash;

use crate::arith::{Int, PrimeField, large_primes, primes_for};
use crate::groebner::{
    Task, basis, dimension, in_radical_of_basis, independent_variables, is_evidently_regular, is_proving, is_unit,
    normal_form,
};
use crate::poly::{Poly, Ring};

/// The ring modulo its own prime, or else modulo the first of these that leaves the leading monomials as they are.
fn keeping_leads(ring: &Ring, basis: &[Poly], mut primes: impl Iterator<Item = PrimeField>) -> (Ring, PrimeField) {
    let is_good = |field: &PrimeField| basis.iter().all(|g| g.leading_coefficient().residue(field.modulus()) != 0);
    let field = ring.field().or_else(|| primes.find(is_good)).expect("most primes are good");
    (ring.over(Some(field)), field)
}

/// Whether some zero of a Gröbner basis was found at which none of `nonzero` vanishes.
fn has_witness(ring: &Ring, equations: &[Poly], nonzero: &[Poly]) -> bool {
    let ((modular, field), mut rng) = (keeping_leads(ring, equations, large_primes()), fastrand::Rng::with_seed(0));
    let value = |variable| (variable, Poly::constant(&modular, Int::from(rng.u32(..field.modulus()))));
    let point: Vec<(usize, Poly)> = independent_variables(ring, equations).into_iter().map(value).collect();
    let fix = |f: &Poly| point.iter().fold(f.in_ring(&modular), |f, (variable, value)| f.substituted(*variable, value));
    let fibre = basis(&modular, &equations.iter().map(fix).collect::<Vec<_>>());
    let product = nonzero.iter().fold(Poly::one(&modular), |product, n| normal_form(&(&product * &fix(n)), &fibre).0);
    // Usually no solution at all is lost, which is the quicker thing to find.
    let lost = Task { known: &fibre, ..Task::new(&modular, std::slice::from_ref(&product)) }.run();
    lost != fibre && (is_unit(&lost) || !in_radical_of_basis(&fibre, &product))
}

/// The reduced basis of some equations, modulo a prime that depends on them; or as they are, if proofs are demanded.
pub struct Image {
    ring: Ring,
    basis: Vec<Poly>,
}

impl Image {
    /// `asked` must hold whatever else will be put to the image, so that the prime depends on that too.
    pub fn of_basis(ring: &Ring, basis: &[Poly], asked: impl Hash) -> Image {
        let ring = if is_proving() { ring.clone() } else { keeping_leads(ring, basis, primes_for(&(basis, asked))).0 };
        Image { basis: basis.iter().map(|g| g.in_ring(&ring).normalized()).collect(), ring }
    }

    pub fn with_zero(&self, f: &Poly) -> Image {
        self.with_zeros(std::slice::from_ref(f))
    }

    pub fn with_zeros(&self, polys: &[Poly]) -> Image {
        let new: Vec<Poly> = polys.iter().map(|f| self.reduce(f)).filter(|f| !f.is_zero()).collect();
        let task = Task { known: &self.basis, ..Task::new(&self.ring, &new) };
        Image { ring: self.ring.clone(), basis: if new.is_empty() { self.basis.clone() } else { task.run() } }
    }

    fn reduce(&self, f: &Poly) -> Poly {
        normal_form(&f.in_ring(&self.ring), &self.basis).0
    }

    /// Whether f is in the ideal.
    pub fn contains(&self, f: &Poly) -> bool {
        self.reduce(f).is_zero()
    }

    /// Whether f vanishes at every zero at which none of `nonzero` does.
    pub fn always_zero(&self, f: &Poly, nonzero: &[Poly]) -> bool {
        !self.meets(&[nonzero, std::slice::from_ref(f)].concat())
    }

    /// Whether there is a zero at which none of `nonzero` vanishes.
    pub fn meets(&self, nonzero: &[Poly]) -> bool {
        let nonzero: Vec<Poly> = nonzero.iter().map(|n| self.reduce(n)).collect();
        let product = || nonzero.iter().fold(Poly::one(&self.ring), |product, n| self.reduce(&(&product * n)));
        if is_unit(&self.basis) || nonzero.iter().any(Poly::is_zero) {
            return false;
        }
        // A cone loses a dimension in the test itself, so that a thin one needs no slice.
        let is_thin_cone = || {
            self.basis.iter().chain(&nonzero).all(|f| f.is_homogeneous_in(&self.ring))
                && dimension(&self.ring, &self.basis) <= 2
        };
        nonzero.iter().all(|n| is_evidently_regular(&self.basis, n))
            || !is_thin_cone() && has_witness(&self.ring, &self.basis, &nonzero)
            || !in_radical_of_basis(&self.basis, &product())
    }
}
