//! The inner loop: adding a multiple of a sparse row to eight dense rows at once.
//!
//! The eight lanes are either eight rows modulo one prime, or one row modulo eight primes. They lie side by side in
//! one cache line for each column, so no gather or scatter is needed. Entries stay below p², and a remainder is only
//! taken when a column is read.

use std::ops::Range;

use crate::arith::PrimeField;
use crate::work;

pub const LANES: usize = 8;

/// One residue for each lane.
pub type Residues = [u32; LANES];

#[derive(Clone, Copy, Default, PartialEq, Debug)]
#[repr(align(64))]
struct Line([u64; LANES]);

/// A coefficient of a sparse row: the same in all lanes, or one for each.
pub trait Coefficient: Copy {
    fn lanes(&self) -> Residues;
}

impl Coefficient for u32 {
    #[inline(always)]
    fn lanes(&self) -> Residues {
        [*self; LANES]
    }
}

impl Coefficient for Residues {
    #[inline(always)]
    fn lanes(&self) -> Residues {
        *self
    }
}

/// The prime of each lane.
#[derive(Clone, Copy)]
pub struct Batch {
    pub fields: [PrimeField; LANES],
    squares: Line,
}

impl Batch {
    pub fn new(fields: [PrimeField; LANES]) -> Batch {
        Batch { fields, squares: Line(fields.map(|field| u64::from(field.modulus()).pow(2))) }
    }

    #[inline]
    pub fn each(&self, value: impl Fn(PrimeField, usize) -> u32) -> Residues {
        std::array::from_fn(|lane| value(self.fields[lane], lane))
    }

    /// Divides a row by its first coefficient, unless that vanishes in a lane.
    pub fn make_monic(&self, row: &mut [Residues]) -> Option<()> {
        let lead = row.first().filter(|lead| !lead.contains(&0))?;
        let inverse = self.each(|field, lane| field.inverse(lead[lane]));
        work::spend(100 + row.len());
        row.iter_mut().for_each(|entry| *entry = self.each(|field, lane| field.mul(entry[lane], inverse[lane])));
        Some(())
    }
}

/// All lanes, by the columns in which any is nonzero.
#[derive(Clone, Default)]
pub struct Sparse {
    pub columns: Vec<u32>,
    pub residues: Vec<Residues>,
}

impl Sparse {
    #[inline]
    pub fn push(&mut self, column: usize, residues: Residues) {
        self.columns.push(column as u32);
        self.residues.push(residues);
    }
}

pub struct Dense {
    batch: Batch,
    lines: Vec<Line>,
}

impl Dense {
    pub fn new(batch: Batch, width: usize) -> Dense {
        work::reserve(width * size_of::<Line>());
        Dense { batch, lines: vec![Line::default(); width] }
    }

    /// Writes a sparse row into an empty lane.
    pub fn load(&mut self, lane: usize, columns: &[u32], coefficients: &[u32]) {
        for (&column, &coefficient) in columns.iter().zip(coefficients) {
            self.lines[column as usize].0[lane] = coefficient.into();
        }
    }

    pub fn width(&self) -> usize {
        self.lines.len()
    }

    /// Clears the columns from `*next` up to the first before `end` with a nonzero residue, and returns that one. Moves
    /// `next` on.
    #[inline]
    pub fn take_next(&mut self, next: &mut usize, end: usize) -> Option<(usize, Residues)> {
        loop {
            let skipped = self.lines[*next..end].iter().position(|line| line.0.iter().fold(0, |all, x| all | x) != 0);
            work::spend(1 + skipped.unwrap_or(end - *next) / 8);
            let column = *next + skipped?;
            *next = column + 1;
            let line = std::mem::take(&mut self.lines[column]);
            let residues = self.batch.each(|field, lane| field.reduce(line.0[lane]));
            if residues != [0; LANES] {
                return Some((column, residues));
            }
        }
    }

    /// The nonzero entries of one lane in these columns. They stay in place.
    pub fn lane(&self, lane: usize, columns: Range<usize>) -> impl Iterator<Item = (u32, u32)> {
        work::spend(columns.len() / 4);
        let entries = (columns.start as u32..).zip(&self.lines[columns]).filter(move |(_, line)| line.0[lane] != 0);
        entries
            .map(move |(column, line)| (column, self.batch.fields[lane].reduce(line.0[lane])))
            .filter(|entry| entry.1 != 0)
    }

    /// Cancels a column that was just taken with these residues, by the monic row that leads there.
    #[inline]
    pub fn cancel<C: Coefficient>(&mut self, residues: Residues, columns: &[u32], coefficients: &[C]) {
        let factors = self.batch.each(|field, lane| field.neg(residues[lane]));
        self.add_multiple(factors, &columns[1..], &coefficients[1..]);
    }

    #[inline]
    pub fn add_multiple<C: Coefficient>(&mut self, factors: Residues, columns: &[u32], coefficients: &[C]) {
        work::spend(1 + columns.len() / 10);
        let (lines, squares) = (&mut self.lines[..], &self.batch.squares);
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: SIMD; the processor has just been found to support these instructions.
            return unsafe { x86::avx512(lines, squares, factors, columns, coefficients) };
        } else if is_x86_feature_detected!("avx2") {
            // SAFETY: as above.
            return unsafe { x86::avx2(lines, squares, factors, columns, coefficients) };
        }
        portable(lines, squares, factors, columns, coefficients);
    }
}

/// Widening products and a signed shift, which NEON and SSE2 have, so that the compiler can vectorize it.
fn portable<C: Coefficient>(
    lines: &mut [Line],
    squares: &Line,
    factors: Residues,
    columns: &[u32],
    coefficients: &[C],
) {
    for (&column, coefficient) in columns.iter().zip(coefficients) {
        let (line, coefficient) = (&mut lines[column as usize].0, coefficient.lanes());
        for lane in 0..LANES {
            let excess =
                (line[lane] + u64::from(factors[lane]) * u64::from(coefficient[lane])).wrapping_sub(squares.0[lane]);
            line[lane] = excess.wrapping_add((excess as i64 >> 63) as u64 & squares.0[lane]);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::must_cast as cast;

    use super::{Coefficient, Line, Residues};

    #[target_feature(enable = "avx512f")]
    pub fn avx512<C: Coefficient>(
        lines: &mut [Line],
        squares: &Line,
        factors: Residues,
        columns: &[u32],
        coefficients: &[C],
    ) {
        let (factors, squares) = (_mm512_cvtepu32_epi64(cast(factors)), cast(squares.0));
        for (&column, coefficient) in columns.iter().zip(coefficients) {
            let line = &mut lines[column as usize].0;
            let product = _mm512_mul_epu32(factors, _mm512_cvtepu32_epi64(cast(coefficient.lanes())));
            let sum = _mm512_add_epi64(cast(*line), product);
            *line = cast(_mm512_min_epu64(sum, _mm512_sub_epi64(sum, squares)));
        }
    }

    #[target_feature(enable = "avx2")]
    pub fn avx2<C: Coefficient>(
        lines: &mut [Line],
        squares: &Line,
        factors: Residues,
        columns: &[u32],
        coefficients: &[C],
    ) {
        let widen = |residues: Residues| cast::<_, [__m128i; 2]>(residues).map(|half| _mm256_cvtepu32_epi64(half));
        let (factors, squares): (_, [__m256i; 2]) = (widen(factors), cast(squares.0));
        for (&column, coefficient) in columns.iter().zip(coefficients) {
            let (line, coefficient) = (&mut lines[column as usize].0, widen(coefficient.lanes()));
            let mut halves: [__m256i; 2] = cast(*line);
            for half in 0..2 {
                let sum = _mm256_add_epi64(halves[half], _mm256_mul_epu32(factors[half], coefficient[half]));
                let excess = cast(_mm256_sub_epi64(sum, squares[half]));
                halves[half] = cast(_mm256_blendv_pd(excess, cast(sum), excess));
            }
            *line = cast(halves);
        }
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_gives_the_same_lines() {
        let mut rng = fastrand::Rng::with_seed(1);
        let batch = Batch::new([2, 3, 7, 32003, 65537, 1073741827, 2147483629, 2147483647].map(PrimeField::new));
        let mut draw = || batch.fields.map(|field| rng.u32(..field.modulus()));
        let (factors, coefficients): (_, Vec<Residues>) = (draw(), (0..300).map(|_| draw()).collect());
        let columns: Vec<u32> = (0..300).map(|index| index % 3).collect();
        let [mut expected, mut narrow, mut wide] = [[Line::default(); 3]; 3];
        portable(&mut expected, &batch.squares, factors, &columns, &coefficients);
        if is_x86_feature_detected!("avx2") {
            // SAFETY: SIMD; the processor supports these instructions.
            unsafe { x86::avx2(&mut narrow, &batch.squares, factors, &columns, &coefficients) };
            assert_eq!(narrow, expected);
        }
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: as above.
            unsafe { x86::avx512(&mut wide, &batch.squares, factors, &columns, &coefficients) };
            assert_eq!(wide, expected);
        }
        let field = batch.fields[7];
        let sum = coefficients.iter().step_by(3).fold(0, |sum, c| field.add(sum, field.mul(c[7], factors[7])));
        assert_eq!(field.reduce(expected[0].0[7]), sum);
    }
}
