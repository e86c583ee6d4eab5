//! Faugère's F4 modulo a prime ("A new efficient algorithm for computing Gröbner bases (F4)").
//!
//! All pairs of the lowest degree are reduced at once, as rows of one matrix. A run can be recorded, and replayed
//! for other primes without any of its searching (Traverso, "Gröbner trace algorithms"). A recorded run is exact
//! modulo its prime; otherwise large matrices are reduced through random combinations, as `echelon` describes.

mod echelon;
mod kernel;
mod matrix;
mod multiples;
mod replay;
mod rows;
mod run;
mod table;

pub use kernel::{Batch, LANES, Residues};
pub use replay::Images;
pub use run::{Learned, basis_modulo, learn};
