//! The polynomial type: its terms in falling order, and what can be read off them.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Accumulator, Monomial, Ring};
use crate::arith::Int;

/// Monomials fall strictly, and every coefficient is canonical and nonzero.
#[derive(Clone, PartialEq, Eq)]
pub struct Poly {
    ring: Ring,
    monomials: Vec<u64>,
    coefficients: Vec<Int>,
}

impl Poly {
    pub fn zero(ring: &Ring) -> Poly {
        Poly::with_capacity(ring, 0)
    }

    pub fn with_capacity(ring: &Ring, terms: usize) -> Poly {
        let monomials = Vec::with_capacity(terms * ring.words());
        Poly { ring: ring.clone(), monomials, coefficients: Vec::with_capacity(terms) }
    }

    pub fn one(ring: &Ring) -> Poly {
        Poly::constant(ring, Int::ONE)
    }

    pub fn constant(ring: &Ring, value: Int) -> Poly {
        Poly::term(ring, &vec![0; ring.words()], value)
    }

    pub fn variable(ring: &Ring, variable: usize) -> Poly {
        let mut monomial = vec![0; ring.words()];
        ring.pack(|other| u32::from(other == variable), &mut monomial);
        Poly::term(ring, &monomial, Int::ONE)
    }

    pub fn term(ring: &Ring, monomial: &Monomial, coefficient: Int) -> Poly {
        let mut term = Poly::with_capacity(ring, 1);
        term.push(monomial, ring.canonical(coefficient));
        term
    }

    /// The sum of terms given by their exponents, in any order.
    pub fn from_terms<E: AsRef<[u32]>>(ring: &Ring, terms: impl IntoIterator<Item = (E, Int)>) -> Poly {
        let (mut sum, mut monomial) = (Accumulator::new(ring), vec![0; ring.words()]);
        for (exponents, coefficient) in terms {
            ring.pack(|variable| exponents.as_ref()[variable], &mut monomial);
            sum.add_term(&monomial, &coefficient);
        }
        sum.finish()
    }

    /// Appends a term below all others. The coefficient must be canonical; zero is skipped.
    #[inline]
    pub fn push(&mut self, monomial: &Monomial, coefficient: Int) {
        debug_assert!(self.is_zero() || self.ring.compare(self.monomial(self.len() - 1), monomial).is_gt());
        if !coefficient.is_zero() {
            self.monomials.extend_from_slice(monomial);
            self.coefficients.push(coefficient);
        }
    }

    #[inline]
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of terms.
    #[inline]
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// True for zero too.
    pub fn is_constant(&self) -> bool {
        self.len() <= 1 && self.monomials.iter().all(|&word| word == 0)
    }

    pub fn is_one(&self) -> bool {
        self.is_constant() && self.coefficients.first().is_some_and(Int::is_one)
    }

    pub fn as_constant(&self) -> Option<Int> {
        self.is_constant().then(|| self.coefficients.first().cloned().unwrap_or_default())
    }

    #[inline]
    pub fn monomial(&self, index: usize) -> &Monomial {
        let words = self.ring.words();
        &self.monomials[index * words..][..words]
    }

    #[inline]
    pub fn coefficients(&self) -> &[Int] {
        &self.coefficients
    }

    /// Largest first.
    #[inline]
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Int)> + ExactSizeIterator + Clone {
        self.monomials.chunks_exact(self.ring.words()).zip(&self.coefficients)
    }

    /// Of a nonzero polynomial.
    #[inline]
    pub fn leading_monomial(&self) -> &Monomial {
        self.monomial(0)
    }

    /// Of a nonzero polynomial.
    #[inline]
    pub fn leading_coefficient(&self) -> &Int {
        &self.coefficients[0]
    }

    /// 0 for the zero polynomial.
    pub fn total_degree(&self) -> u32 {
        self.terms().map(|(monomial, _)| self.ring.degree(monomial)).max().unwrap_or(0)
    }

    /// The largest [`Ring::grade`] of a term, under the grading of an equal ring.
    pub fn grade_in(&self, ring: &Ring) -> u32 {
        self.terms().map(|(monomial, _)| ring.grade(monomial)).max().unwrap_or(0)
    }

    /// Whether all terms have one [`Ring::grade`], under the grading of an equal ring.
    pub fn is_homogeneous_in(&self, ring: &Ring) -> bool {
        let mut grades = self.terms().map(|(monomial, _)| ring.grade(monomial));
        grades.next().is_none_or(|first| grades.all(|grade| grade == first))
    }

    /// 0 for the zero polynomial.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.terms().map(|(monomial, _)| self.ring.exponent(monomial, variable)).max().unwrap_or(0)
    }

    /// The variables that occur, in ascending index.
    pub fn support(&self) -> Vec<usize> {
        let mut union = vec![0; self.ring.words()];
        for (monomial, _) in self.terms() {
            union.iter_mut().zip(monomial).for_each(|(all, word)| *all |= word);
        }
        (0..self.ring.variables()).filter(|&variable| self.ring.exponent(&union, variable) > 0).collect()
    }

    /// The constant that [`Poly::normalized`] divides by: the signed gcd of the coefficients over the integers, the
    /// leading coefficient over a field, and zero for zero.
    pub fn content(&self) -> Int {
        let Some(leading) = self.coefficients.first() else { return Int::ZERO };
        if self.ring.field().is_some() {
            return leading.clone();
        }
        let mut gcd = leading.abs();
        for coefficient in self.coefficients.iter().rev() {
            if gcd.is_one() {
                break;
            }
            gcd = gcd.gcd(&(coefficient % &gcd));
        }
        if leading.is_negative() { -&gcd } else { gcd }
    }

    /// The canonical constant multiple: primitive with a positive leading coefficient, or monic over a field.
    pub fn normalized(&self) -> Poly {
        if self.is_zero() { self.clone() } else { self.divided_by(&self.content()) }
    }

    /// Applies a map to the coefficients, and drops the terms that become zero.
    pub fn map_coefficients(&self, mut map: impl FnMut(&Int) -> Int) -> Poly {
        crate::work::spend(self.len());
        let mut image = Poly::with_capacity(&self.ring, self.len());
        for (monomial, coefficient) in self.terms() {
            image.push(monomial, self.ring.canonical(map(coefficient)));
        }
        image
    }
}

/// Term by term from the top, for sorting within one ring.
impl Ord for Poly {
    fn cmp(&self, other: &Poly) -> Ordering {
        let mut by_term = self.terms().zip(other.terms()).map(|(a, b)| self.ring.compare(a.0, b.0).then(a.1.cmp(b.1)));
        by_term.find(|order| order.is_ne()).unwrap_or(self.len().cmp(&other.len()))
    }
}

impl PartialOrd for Poly {
    fn partial_cmp(&self, other: &Poly) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.monomials, &self.coefficients).hash(state);
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.is_zero() {
            return write!(out, "0");
        }
        for (index, (monomial, coefficient)) in self.terms().enumerate() {
            write!(out, "{}{coefficient}", if index == 0 || coefficient.is_negative() { "" } else { "+" })?;
            for (variable, exponent) in self.ring.exponents(monomial).into_iter().enumerate().filter(|e| e.1 > 0) {
                write!(out, "*v{variable}^{exponent}")?;
            }
        }
        Ok(())
    }
}
