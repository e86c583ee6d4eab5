//! Moving polynomials between rings, viewing them in some of their variables, and substituting.

use super::{Accumulator, Poly, Ring};
use crate::arith::{Int, PrimeField};
use crate::work;

impl Poly {
    /// The image in another ring, where variable `v` becomes `target(v)`. Only variables that occur are asked for.
    /// Coefficients are reduced if that ring has a modulus.
    pub fn mapped(&self, ring: &Ring, target: impl Fn(usize) -> usize) -> Poly {
        let targets: Vec<_> = self.support().into_iter().map(|variable| (variable, target(variable))).collect();
        let (mut exponents, mut packed) = (vec![0; ring.variables()], vec![0; ring.words()]);
        // Most maps keep the order of the terms, and only those that fall out of it are sorted.
        let (mut image, mut strays) = (Poly::with_capacity(ring, self.len()), None);
        for (monomial, coefficient) in self.terms() {
            work::spend(ring.words());
            exponents.fill(0);
            targets.iter().for_each(|&(from, to)| exponents[to] += self.ring().exponent(monomial, from));
            ring.pack(|variable| exponents[variable], &mut packed);
            if image.is_zero() || ring.compare(image.monomial(image.len() - 1), &packed).is_gt() {
                image.push(&packed, ring.canonical(coefficient.clone()));
            } else {
                strays.get_or_insert_with(|| Accumulator::new(ring)).add_term(&packed, coefficient);
            }
        }
        let Some(mut sum) = strays else { return image };
        sum.add(&image);
        sum.finish()
    }

    /// The same variables in a ring with another order, other coefficients, or more variables at the end.
    pub fn in_ring(&self, ring: &Ring) -> Poly {
        if self.ring() == ring { self.clone() } else { self.mapped(ring, |variable| variable) }
    }

    /// The image in a ring that ends with the same variables, and has more or fewer before them.
    pub fn aligned_last(&self, ring: &Ring) -> Poly {
        self.mapped(ring, |variable| variable + ring.variables() - self.ring().variables())
    }

    /// The terms in the first variables, largest first, with coefficients in `lower`: the ring of the last ones.
    /// This polynomial's ring must be some ring [`Ring::above`] `lower`.
    pub fn terms_over(&self, lower: &Ring) -> Vec<(Vec<u32>, Poly)> {
        let (ring, upper) = (self.ring(), self.ring().variables() - lower.variables());
        work::spend(self.len() * ring.words());
        let (mut terms, mut packed): (Vec<(Vec<u32>, Poly)>, _) = (vec![], vec![0; lower.words()]);
        for (monomial, coefficient) in self.terms() {
            let exponents = (0..upper).map(|variable| ring.exponent(monomial, variable));
            if !terms.last().is_some_and(|last| exponents.clone().eq(last.0.iter().copied())) {
                terms.push((exponents.collect(), Poly::zero(lower)));
            }
            lower.pack(|variable| ring.exponent(monomial, upper + variable), &mut packed);
            terms.last_mut().expect("one was just pushed").1.push(&packed, coefficient.clone());
        }
        terms
    }

    /// The inverse of [`Poly::terms_over`].
    pub fn from_terms_over(ring: &Ring, terms: &[(Vec<u32>, Poly)]) -> Poly {
        let (mut sum, mut packed) = (Poly::zero(ring), vec![0; ring.words()]);
        for (upper, lower) in terms {
            work::spend(lower.len() * ring.words());
            for (monomial, coefficient) in lower.terms() {
                let exponent = |v: usize| {
                    if v < upper.len() { upper[v] } else { lower.ring().exponent(monomial, v - upper.len()) }
                };
                ring.pack(exponent, &mut packed);
                sum.push(&packed, coefficient.clone());
            }
        }
        sum
    }

    /// The coefficients of the powers of one variable, from the power 0 up, in the same ring. Empty for zero.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Poly> {
        work::spend(self.len());
        let ring = self.ring();
        let (step, mut lowered) = (Poly::variable(ring, variable), vec![0; ring.words()]);
        let mut coefficients = vec![];
        for (monomial, coefficient) in self.terms() {
            let power = ring.exponent(monomial, variable) as usize;
            if coefficients.len() <= power {
                coefficients.resize(power + 1, Poly::zero(ring));
            }
            for ((word, from), unit) in lowered.iter_mut().zip(monomial).zip(step.leading_monomial()) {
                *word = from - power as u64 * unit;
            }
            coefficients[power].push(&lowered, coefficient.clone());
        }
        coefficients
    }

    /// The inverse of [`Poly::coefficients_in`].
    pub fn from_coefficients_in(ring: &Ring, variable: usize, coefficients: &[Poly]) -> Poly {
        let (mut sum, mut monomial) = (Accumulator::new(ring), vec![0; ring.words()]);
        for (power, coefficient) in coefficients.iter().enumerate() {
            ring.pack(|other| if other == variable { power as u32 } else { 0 }, &mut monomial);
            sum.add_multiple(&Int::ONE, &monomial, coefficient.terms());
        }
        sum.finish()
    }

    pub fn derivative(&self, variable: usize) -> Poly {
        work::spend(self.len());
        let ring = self.ring();
        let (step, mut derivative) = (Poly::variable(ring, variable), Poly::zero(ring));
        for (monomial, coefficient) in self.terms() {
            let power = ring.exponent(monomial, variable);
            if power > 0 {
                let lowered = ring.quotient(monomial, step.leading_monomial());
                derivative.push(&lowered, ring.canonical(coefficient * &power.into()));
            }
        }
        derivative
    }

    /// Replaces one variable by a polynomial of the same ring.
    pub fn substituted(&self, variable: usize, value: &Poly) -> Poly {
        let from_top = self.coefficients_in(variable).into_iter().rev();
        from_top.reduce(|sum, coefficient| &(&sum * value) + &coefficient).unwrap_or_else(|| self.clone())
    }

    /// The value at a point, modulo a prime.
    pub fn residue_at(&self, field: PrimeField, point: &[u32]) -> u32 {
        work::spend(self.len() * (1 + point.len() / 2));
        self.terms().fold(0, |sum, (monomial, coefficient)| {
            let powers =
                point.iter().enumerate().map(|(v, &x)| (x, self.ring().exponent(monomial, v))).filter(|p| p.1 > 0);
            let start = coefficient.residue(field.modulus());
            field.add(sum, powers.fold(start, |term, (x, power)| field.mul(term, field.pow(x, power.into()))))
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::poly::testing::random_poly;
    use crate::poly::{Order, Poly, Ring};

    #[test]
    fn views_are_undone_and_derivatives_obey_leibniz() {
        let mut rng = fastrand::Rng::with_seed(2);
        let lower = Ring::new(2, Order::Grevlex);
        let ring = Ring::new(3, Order::Grlex).above(&lower);
        for _ in 0..100 {
            let [f, g] = [(); 2].map(|_| random_poly(&mut rng, &ring, 6, 4));
            assert_eq!(Poly::from_terms_over(&ring, &f.terms_over(&lower)), f);
            assert_eq!(Poly::from_coefficients_in(&ring, 1, &f.coefficients_in(1)), f);
            assert_eq!(f.mapped(&Ring::new(5, Order::Lex), |v| 4 - v).mapped(&ring, |v| 4 - v), f);
            assert_eq!((&f * &g).derivative(3), &(&f.derivative(3) * &g) + &(&f * &g.derivative(3)));
            assert_eq!(f.pow(2).substituted(0, &g), f.substituted(0, &g).pow(2));
        }
    }
}
