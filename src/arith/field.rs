//! Arithmetic modulo a prime below 2³¹, with Barrett reduction in place of division.

use std::hash::{Hash, Hasher};

/// The largest modulus. Twice its square still fits a word, which delayed reduction relies on.
pub const MAX_MODULUS: u32 = (1 << 31) - 1;

/// Elements are `u32` values in `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimeField {
    p: u32,
    reciprocal: u64,
}

impl PrimeField {
    pub fn new(p: u32) -> PrimeField {
        debug_assert!((2..=MAX_MODULUS).contains(&p));
        PrimeField { p, reciprocal: u64::MAX / u64::from(p) }
    }

    #[inline]
    pub fn modulus(self) -> u32 {
        self.p
    }

    #[inline]
    pub fn reduce(self, value: u64) -> u32 {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (value - quotient * u64::from(self.p)) as u32;
        rest.min(rest.wrapping_sub(self.p))
    }

    #[inline]
    pub fn add(self, a: u32, b: u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        self.add(a, self.p - b)
    }

    #[inline]
    pub fn neg(self, a: u32) -> u32 {
        self.sub(0, a)
    }

    #[inline]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    pub fn pow(self, mut base: u32, mut exponent: u64) -> u32 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// The inverse of a nonzero element.
    pub fn inverse(self, a: u32) -> u32 {
        debug_assert!(a != 0);
        let (mut r, mut next_r, mut t, mut next_t) = (self.p, a, 0i64, 1i64);
        while next_r != 0 {
            (t, next_t) = (next_t, t - i64::from(r / next_r) * next_t);
            (r, next_r) = (next_r, r % next_r);
        }
        (if t < 0 { t + i64::from(self.p) } else { t }) as u32
    }
}

/// Exact up to [`MAX_MODULUS`]: no composite that small passes the Miller–Rabin test for the bases 2, 3, 5 and 7.
pub fn is_prime(n: u32) -> bool {
    const BASES: [u32; 4] = [2, 3, 5, 7];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let (ring, twos) = (PrimeField::new(n), (n - 1).trailing_zeros());
    BASES.iter().all(|&base| {
        let start = ring.pow(base, u64::from((n - 1) >> twos));
        start == 1
            || std::iter::successors(Some(start), |&x| Some(ring.mul(x, x))).take(twos as usize).any(|x| x == n - 1)
    })
}

/// Primes of 31 bits, downwards. They start away from 2³¹ − 1, which people like to type.
pub fn large_primes() -> impl Iterator<Item = PrimeField> {
    primes_from(0)
}

/// Primes of 31 bits that depend on the input, so that none is bad for it except by chance.
pub fn primes_for<T: Hash + ?Sized>(input: &T) -> impl Iterator<Item = PrimeField> + use<T> {
    let mut mixer = Mixer(0);
    input.hash(&mut mixer);
    primes_from(mixer.finish())
}

/// The standard hasher may change with the compiler, and results should not.
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let word = chunk.iter().fold(1, |word: u64, &byte| word.rotate_left(8) ^ u64::from(byte));
            let wide = u128::from(self.0 ^ word) * 0x9e37_79b9_7f4a_7c15;
            self.0 = (wide >> 64) as u64 ^ wide as u64;
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Primes of 31 bits, downwards from a place that the seed chooses.
fn primes_from(seed: u64) -> impl Iterator<Item = PrimeField> {
    (1 << 29..1_070_000_000 - (seed % 100_000_000) as u32)
        .rev()
        .map(|half| 2 * half + 1)
        .filter(|&n| is_prime(n))
        .map(PrimeField::new)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_match_trial_division() {
        for n in (0..3000).chain([25_326_001, 1_073_741_827, MAX_MODULUS]) {
            assert_eq!(is_prime(n), n > 1 && (2..=n.isqrt()).all(|d| n % d != 0), "{n}");
        }
    }

    #[test]
    fn field_laws() {
        let mut rng = fastrand::Rng::with_seed(1);
        for field in [2, 3, 32003, MAX_MODULUS].map(PrimeField::new) {
            for _ in 0..500 {
                let (wide, a) = (rng.u64(..), rng.u32(1..field.p));
                assert_eq!(u64::from(field.reduce(wide)), wide % u64::from(field.p));
                assert_eq!(field.mul(a, field.inverse(a)), 1);
                assert_eq!((field.add(a, field.neg(a)), field.neg(0)), (0, 0));
            }
        }
    }
}
