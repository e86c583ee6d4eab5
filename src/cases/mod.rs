//! Answers by cases: conditions on parameters, partitions by them, and the algorithms that find those.

#[cfg(test)]
mod algorithm_tests;
mod assemble;
mod branching;
mod cgs;
mod common_divisor;
mod condition;
mod count;
mod cover;
mod decision;
mod extension;
mod faithful;
mod parametric;
mod partition;
mod patch;
mod pseudo;
mod quantifiers;
mod real_points;
mod simplify;
mod site;
mod solve;
mod stratum;
mod suzuki_sato;
#[cfg(test)]
mod tests;
mod verify;
mod witness;

pub use assemble::Piece;
pub use branching::{Basis, Branch, cgs_tree};
pub use cgs::{cgs, cgs_strata};
pub use common_divisor::gcd_by_cases;
pub use condition::{Condition, Region};
pub use count::{Constraint, Count, End, Interval, RealCase, RealCases, RealSet, Signs, count_complex, count_real};
pub use cover::{Component, Segment, cover, verify_cover};
pub use decision::Decision;
pub use extension::Extension;
pub use faithful::cgb;
pub use partition::{Case, Cases};
pub use patch::{PartitionFlaw, Patch, check_partition};
pub use quantifiers::{counterexamples, exists};
pub use real_points::real_points;
pub use site::Site;
pub use solve::{Chain, Family, Solutions, solve_nonlinear};
pub use stratum::Stratum;
pub use suzuki_sato::suzuki_sato;
pub use verify::{CaseFlaw, Claim, verify_cgb, verify_cgs, verify_exists, verify_gcd, verify_solutions};
