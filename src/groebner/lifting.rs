//! A basis over the rationals from its images modulo many primes (Arnold, "Modular algorithms for computing Gröbner
//! bases").
//!
//! Images come for batches of eight primes, from a recorded run of F4 or from a change of order. For each polynomial,
//! the rational reconstruction of one random combination of its coefficients gives their common denominator; the
//! numerators then are plain integers. Each number is accepted only with more than 60 bits of the modulus to spare. The
//! result is probable, not proved.

use super::Task;
use super::f4::{self, Batch, Images, LANES, Learned, Residues};
use crate::arith::{FixedCrt, Int, PrimeField, primes_for, reconstruct_with_margin};
use crate::poly::Poly;
use crate::work;

const SPARE_BITS: u64 = 60;

/// A polynomial on its way: its terms, and its coefficients modulo each batch so far.
struct Pending {
    shape: Poly,
    images: Vec<Vec<Residues>>,
}

/// What the first primes have agreed on, and how to get images for further ones.
pub struct Source<Replay> {
    /// The terms of each polynomial.
    pub shapes: Vec<Poly>,
    /// The first batch, and the monic polynomials modulo its primes.
    pub first: (Batch, Images),
    /// Gives `None` for a batch with an unlucky prime.
    pub replay: Replay,
    /// Whether one replay keeps all threads busy.
    pub is_parallel: bool,
}

pub fn next_batch(primes: &mut impl Iterator<Item = PrimeField>) -> Batch {
    Batch::new(std::array::from_fn(|_| primes.next().expect("there are millions of primes")))
}

pub fn basis_over_rationals(task: &Task) -> Vec<Poly> {
    basis_from(task, primes_for(&(task.known, task.polys)))
}

fn basis_from(task: &Task, mut primes: impl Iterator<Item = PrimeField> + Send) -> Vec<Poly> {
    loop {
        let (field, batch) = (primes.next().expect("there are millions of primes"), next_batch(&mut primes));
        if let Some(Learned { shapes, images, trace }) = f4::learn(task, field, batch) {
            let replay = |batch| trace.replay(task.generators(), batch);
            let source = Source { shapes, first: (batch, images), replay, is_parallel: trace.is_large() };
            return work::among_threads_if(source.is_parallel, || source.lift(primes));
        }
    }
}

impl<Replay: Fn(Batch) -> Option<Images> + Sync> Source<Replay> {
    /// The normalized polynomials, in ascending order.
    pub fn lift(self, mut primes: impl Iterator<Item = PrimeField>) -> Vec<Poly> {
        let mut fields = self.first.0.fields.to_vec();
        let with_images = self.shapes.into_iter().zip(self.first.1);
        let mut pending: Vec<(usize, Pending)> =
            with_images.map(|(shape, image)| Pending { shape, images: vec![image] }).enumerate().collect();
        // Small polynomials have small coefficients, and their denominators hint at the next.
        pending.sort_by(|a, b| b.1.shape.cmp(&a.1.shape));
        let mut basis: Vec<Poly> = vec![];
        loop {
            lift_some(&mut pending, &mut basis, &fields);
            if pending.is_empty() {
                return basis;
            }
            let together = if self.is_parallel { 1 } else { work::threads() };
            let count = (fields.len() / LANES / 6).max(1).next_multiple_of(together);
            let batches = (0..count).map(|_| next_batch(&mut primes)).collect();
            let replay = |batch| Some((batch, (self.replay)(batch)?));
            for (batch, mut images) in work::parallel_map(batches, replay).into_iter().flatten() {
                fields.extend(batch.fields);
                pending.iter_mut().for_each(|(index, poly)| poly.images.push(std::mem::take(&mut images[*index])));
            }
        }
    }
}

/// Moves polynomials from the end of `pending` to the basis, until one needs more primes.
fn lift_some(pending: &mut Vec<(usize, Pending)>, basis: &mut Vec<Poly>, fields: &[PrimeField]) {
    let crt = FixedCrt::new(fields);
    let mut hint = basis.last().map_or(Int::ONE, |g| g.leading_coefficient().clone());
    let mut jobs = vec![];
    for (_, poly) in pending.iter().rev() {
        let Some(denominator) = poly.denominator(&crt, &hint).or_else(|| poly.denominator(&crt, &Int::ONE)) else {
            break;
        };
        hint.clone_from(&denominator);
        jobs.push((poly, denominator));
    }
    let is_large = jobs.iter().map(|job| job.0.shape.len()).sum::<usize>() >= 1000;
    let lifted = work::parallel_map_if(is_large, jobs, |(poly, denominator)| poly.numerators(&crt, denominator));
    for g in lifted.into_iter().map_while(|g| g) {
        basis.push(g);
        pending.pop();
    }
}

impl Pending {
    /// Residues of one coefficient.
    fn residues(&self, term: usize) -> impl Iterator<Item = u32> {
        self.images.iter().flat_map(move |image| image[term])
    }

    /// Most of the common denominator. The closer the hint is to it, the fewer primes are needed.
    fn denominator(&self, crt: &FixedCrt, hint: &Int) -> Option<Int> {
        work::spend(self.shape.len() * self.images.len());
        let mut rng = fastrand::Rng::with_seed(0);
        let mut sums = vec![0u64; crt.fields().len()];
        for term in (0..self.shape.len()).rev().take(1 << 20) {
            let weight = rng.u64(1..1 << 12);
            sums.iter_mut().zip(self.residues(term)).for_each(|(sum, residue)| *sum += weight * u64::from(residue));
        }
        let residues = sums.iter().zip(crt.fields()).map(|(&sum, field)| field.reduce(sum));
        let (numerator, rest) =
            reconstruct_with_margin(&crt.lift(residues, &crt.factor(hint)), crt.modulus(), SPARE_BITS)?;
        Some(&(hint / &hint.gcd(&numerator)) * &rest)
    }

    fn numerators(&self, crt: &FixedCrt, mut denominator: Int) -> Option<Poly> {
        let mut factor = crt.factor(&denominator);
        let mut numerators: Vec<Int> = Vec::with_capacity(self.shape.len());
        for term in 0..self.shape.len() {
            let mut numerator = crt.lift(self.residues(term), &factor);
            if numerator.bits() + SPARE_BITS > crt.modulus().bits() {
                // A small factor of the denominator cancelled in the combination.
                let missing;
                (numerator, missing) = reconstruct_with_margin(&numerator, crt.modulus(), SPARE_BITS)?;
                numerators.iter_mut().for_each(|earlier| *earlier *= &missing);
                denominator *= &missing;
                factor = crt.factor(&denominator);
            }
            numerators.push(numerator);
        }
        let mut g = Poly::with_capacity(self.shape.ring(), numerators.len());
        self.shape.terms().zip(numerators).for_each(|((monomial, _), numerator)| g.push(monomial, numerator));
        Some(g)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::large_primes;
    use crate::groebner::buchberger;
    use crate::poly::testing::polys;
    use crate::poly::{Order, Ring};

    #[test]
    fn an_unlucky_prime_does_no_harm_wherever_it_falls() {
        let ring = Ring::new(3, Order::Grevlex);
        for unlucky in large_primes().take(20).map(PrimeField::modulus) {
            for system in [
                "x + y, x + (P + 1)*y, z - 3^200",
                "P*x - 1, y^2 - 5^150*x",
                "x^2 + P*y + z, x*y - 7^99",
                "x*y - 1, x*y - 1 - P",
            ] {
                let system = polys(&ring, "x y z", &system.replace('P', &unlucky.to_string()));
                assert_eq!(basis_from(&Task::new(&ring, &system), large_primes()), buchberger(&ring, &system));
            }
        }
    }
}
