//! Polynomial rings: their variables, coefficients and order, and how monomials are packed.
//!
//! A monomial is a few words of 16-bit fields, laid out so that the order is a comparison of words and a product is
//! their sum. A graded block starts with its degree; grevlex then lists its variables backwards, and compares them
//! complemented. The top bit of each field is a guard: it shows overflow in a sum, and a borrow in a difference.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use crate::arith::{Int, PrimeField};
use crate::work::{self, Halt};

/// The largest exponent, and the largest degree within a graded block. Beyond it a computation halts.
pub const MAX_DEGREE: u32 = 0x7fff;
const GUARDS: u64 = 0x8000_8000_8000_8000;

/// Packed exponents, which only their ring can read.
pub type Monomial = [u64];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    Lex,
    Grlex,
    Grevlex,
}

/// Variables are indices, and variable 0 is the largest. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Ring(Arc<Layout>);

#[derive(Clone, Debug)]
struct Layout {
    blocks: Vec<(Order, usize)>,
    field: Option<PrimeField>,
    /// The slot of each variable's exponent.
    slots: Vec<usize>,
    /// The slot of each graded block's degree, and its variables.
    degrees: Vec<(usize, Range<usize>)>,
    /// For each word, the bits to complement before comparing.
    complement: Vec<u64>,
    /// Each variable's weight in the degree that a graded block compares.
    order_weights: Vec<u32>,
    /// Each variable's weight in the degree by which a basis computation proceeds.
    grading: Vec<u32>,
}

#[inline]
fn shift(slot: usize) -> usize {
    48 - 16 * (slot % 4)
}

impl Ring {
    /// Integer coefficients and a single block.
    pub fn new(variables: usize, order: Order) -> Ring {
        Ring::with_blocks(&[(order, variables)], None)
    }

    /// Each block is an order and a number of variables; an earlier block decides first.
    pub fn with_blocks(blocks: &[(Order, usize)], field: Option<PrimeField>) -> Ring {
        let blocks: Vec<_> =
            blocks.iter().filter(|b| b.1 > 0).map(|&(order, n)| (if n == 1 { Order::Lex } else { order }, n)).collect();
        let (mut slots, mut degrees, mut complemented, mut next) = (vec![], vec![], vec![], 0);
        for &(order, size) in &blocks {
            if order != Order::Lex {
                degrees.push((next, slots.len()..slots.len() + size));
                next += 1;
            }
            if order == Order::Grevlex {
                slots.extend((next..next + size).rev());
                complemented.extend(next..next + size);
            } else {
                slots.extend(next..next + size);
            }
            next += size;
        }
        let mut complement = vec![0; next.div_ceil(4).max(1)];
        for slot in complemented {
            complement[slot / 4] |= 0xffff << shift(slot);
        }
        let (order_weights, grading) = (vec![1; slots.len()], vec![1; slots.len()]);
        Ring(Arc::new(Layout { blocks, field, slots, degrees, complement, order_weights, grading }))
    }

    /// An equal ring, in which basis computations proceed by this weighted degree.
    pub fn graded_by(&self, weights: &[u32]) -> Ring {
        Ring(Arc::new(Layout { grading: weights.to_vec(), ..(*self.0).clone() }))
    }

    /// As [`Ring::graded_by`], but the order follows the weights too.
    pub fn ordered_by(&self, weights: &[u32]) -> Ring {
        Ring(Arc::new(Layout { grading: weights.to_vec(), order_weights: weights.to_vec(), ..(*self.0).clone() }))
    }

    pub fn grading(&self) -> &[u32] {
        &self.0.grading
    }

    /// The degree under the grading.
    pub fn grade(&self, monomial: &Monomial) -> u32 {
        self.0.grading.iter().enumerate().map(|(variable, weight)| weight * self.exponent(monomial, variable)).sum()
    }

    /// The same variables and order, over a prime field or (with `None`) the integers.
    pub fn over(&self, field: Option<PrimeField>) -> Ring {
        Ring(Arc::new(Layout { field, ..(*self.0).clone() }))
    }

    /// A ring with the same coefficients and one block.
    pub fn sibling(&self, variables: usize, order: Order) -> Ring {
        Ring::with_blocks(&[(order, variables)], self.field())
    }

    /// This ring's variables, then those of `lower`, which only break ties. The coefficients are this ring's.
    pub fn above(&self, lower: &Ring) -> Ring {
        let mut layout =
            Arc::unwrap_or_clone(Ring::with_blocks(&[self.blocks(), lower.blocks()].concat(), self.field()).0);
        layout.order_weights = [&self.0.order_weights[..], &lower.0.order_weights].concat();
        layout.grading = [self.grading(), lower.grading()].concat();
        Ring(Arc::new(layout))
    }

    #[inline]
    pub fn variables(&self) -> usize {
        self.0.slots.len()
    }

    /// Empty blocks are left out, and a block of one variable is `Lex`.
    pub fn blocks(&self) -> &[(Order, usize)] {
        &self.0.blocks
    }

    /// Whether a higher grade always makes a monomial larger.
    pub fn is_graded(&self) -> bool {
        self.variables() <= 1
            || matches!(self.blocks(), [(Order::Grlex | Order::Grevlex, _)]) && self.0.grading == self.0.order_weights
    }

    /// `None` over the integers.
    #[inline]
    pub fn field(&self) -> Option<PrimeField> {
        self.0.field
    }

    /// The words in one monomial.
    #[inline]
    pub fn words(&self) -> usize {
        self.0.complement.len()
    }

    /// The canonical form of a coefficient: over a prime field, its residue in `0..p`.
    #[inline]
    pub fn canonical(&self, coefficient: Int) -> Int {
        match self.0.field {
            Some(field) => coefficient.residue(field.modulus()).into(),
            None => coefficient,
        }
    }

    /// The quotient of two coefficients, if it exists.
    pub fn divide(&self, a: &Int, b: &Int) -> Option<Int> {
        let Some(field) = self.0.field else { return a.exact_div(b) };
        Some(field.mul(a.residue(field.modulus()), field.inverse(b.residue(field.modulus()))).into())
    }

    pub fn monomial(&self, exponents: &[u32]) -> Vec<u64> {
        let mut packed = vec![0; self.words()];
        self.pack(|variable| exponents[variable], &mut packed);
        packed
    }

    /// Writes the monomial with the given exponent for each variable.
    #[inline]
    pub fn pack(&self, exponent: impl Fn(usize) -> u32, packed: &mut Monomial) {
        packed.fill(0);
        let mut put = |slot: usize, value: u32| {
            if value > MAX_DEGREE {
                work::halt(Halt::DegreeOverflow);
            }
            packed[slot / 4] |= u64::from(value) << shift(slot);
        };
        for (variable, &slot) in self.0.slots.iter().enumerate() {
            put(slot, exponent(variable));
        }
        for (slot, block) in &self.0.degrees {
            put(*slot, block.clone().map(|variable| exponent(variable) * self.0.order_weights[variable]).sum());
        }
    }

    #[inline]
    pub fn exponent(&self, monomial: &Monomial, variable: usize) -> u32 {
        let slot = self.0.slots[variable];
        u32::from((monomial[slot / 4] >> shift(slot)) as u16)
    }

    pub fn exponents(&self, monomial: &Monomial) -> Vec<u32> {
        (0..self.variables()).map(|variable| self.exponent(monomial, variable)).collect()
    }

    /// The total degree.
    pub fn degree(&self, monomial: &Monomial) -> u32 {
        (0..self.variables()).map(|variable| self.exponent(monomial, variable)).sum()
    }

    #[inline]
    pub fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        for ((x, y), mask) in a.iter().zip(b).zip(&self.0.complement) {
            if x != y {
                return (x ^ mask).cmp(&(y ^ mask));
            }
        }
        Ordering::Equal
    }

    /// The start of a monomial, as a number that compares in the same way unless two are equal.
    #[inline]
    pub fn sort_key(&self, monomial: &Monomial) -> u128 {
        let word = |index: usize| monomial.get(index).map_or(0, |word| word ^ self.0.complement[index]);
        u128::from(word(0)) << 64 | u128::from(word(1))
    }

    #[inline]
    pub fn divides(&self, divisor: &Monomial, multiple: &Monomial) -> bool {
        divisor.iter().zip(multiple).all(|(d, m)| m.wrapping_sub(*d) & GUARDS == 0)
    }

    #[inline]
    pub fn multiply(&self, a: &Monomial, b: &Monomial, product: &mut Monomial) {
        product.iter_mut().zip(a).zip(b).for_each(|((word, x), y)| *word = x + y);
        self.halt_on_overflow(product);
    }

    /// Checks a sum of two monomials' words.
    #[inline]
    pub fn halt_on_overflow(&self, product: &Monomial) {
        if product.iter().any(|word| word & GUARDS != 0) {
            work::halt(Halt::DegreeOverflow);
        }
    }

    /// The quotient by a monomial that divides.
    pub fn quotient(&self, multiple: &Monomial, divisor: &Monomial) -> Vec<u64> {
        debug_assert!(self.divides(divisor, multiple));
        multiple.iter().zip(divisor).map(|(m, d)| m - d).collect()
    }

    pub fn lcm(&self, a: &Monomial, b: &Monomial) -> Vec<u64> {
        let mut packed = vec![0; self.words()];
        self.pack(|variable| self.exponent(a, variable).max(self.exponent(b, variable)), &mut packed);
        packed
    }
}

impl PartialEq for Ring {
    fn eq(&self, other: &Ring) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (&self.0.blocks, self.0.field, &self.0.order_weights)
                == (&other.0.blocks, other.0.field, &other.0.order_weights)
    }
}

impl Eq for Ring {}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_definition(order: Order, a: &[u32], b: &[u32]) -> Ordering {
        let by_degree = a.iter().sum::<u32>().cmp(&b.iter().sum());
        match order {
            Order::Lex => a.cmp(b),
            Order::Grlex => by_degree.then(a.cmp(b)),
            Order::Grevlex => by_degree.then(b.iter().rev().cmp(a.iter().rev())),
        }
    }

    #[test]
    fn packing_respects_orders_and_divisibility() {
        let mut rng = fastrand::Rng::with_seed(1);
        let orders = [Order::Lex, Order::Grlex, Order::Grevlex];
        for _ in 0..3000 {
            let (upper, lower, cut) = (orders[rng.usize(..3)], orders[rng.usize(..3)], rng.usize(..7));
            let ring = Ring::with_blocks(&[(upper, cut), (lower, 6 - cut)], None);
            let [a, b] = [(); 2].map(|_| [(); 6].map(|_| rng.u32(..2)));
            let (x, y) = (ring.monomial(&a), ring.monomial(&b));
            let expected = by_definition(upper, &a[..cut], &b[..cut]).then(by_definition(lower, &a[cut..], &b[cut..]));
            assert_eq!(ring.compare(&x, &y), expected);
            assert_eq!(ring.divides(&x, &y), a.iter().zip(&b).all(|(i, j)| i <= j));
            assert_eq!(ring.exponents(&x), a);
        }
    }
}
