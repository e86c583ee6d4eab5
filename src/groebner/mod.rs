//! Gröbner bases, and the operations on ideals that they make possible.

mod buchberger;
mod division;
mod elimination;
mod f4;
mod ideal;
mod lifting;
mod pairs;
mod primes;
mod proof;
mod reduction;
mod relations;
mod staircase;
mod strategy;
mod strong;
mod traced;

pub use division::{Division, combination, divide, s_polynomial};
pub use elimination::{eliminate, in_radical, in_radical_of_basis, is_evidently_regular, saturate, saturate_basis};
pub use ideal::{first_outside, intersect, quotient, saturate_by_ideal, saturate_successively, switched};
pub use primes::{contains, minimal_among, minimal_primes, radical};
pub use proof::{
    Flaw, Membership, failing_pair, is_proving, prove_basis, prove_strong_basis, proved_basis, with_proofs,
};
pub use reduction::normal_form;
pub use relations::{is_maximal, relations, standard_monomials};
pub use staircase::{dimension, independent_variables, is_unit};
pub use strategy::{Task, basis, buchberger};
pub use strong::{strong_basis, strong_cofactors, strong_failure, strong_remainder};
pub use traced::{Outcome, Trace, cofactors};
