//! Integers, prime fields, and the way back from residues to rationals.

mod field;
mod int;
mod lift;

pub use field::{MAX_MODULUS, PrimeField, is_prime, large_primes, primes_for};
pub use int::Int;
pub use lift::{Crt, FixedCrt, reconstruct, reconstruct_with_margin};

/// Exact rationals, for boundaries only: every operation on them takes a slow gcd.
pub type Rational = num_rational::BigRational;
