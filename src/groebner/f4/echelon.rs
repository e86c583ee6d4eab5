//! The reduced echelon form of an F4 matrix modulo one prime, eight rows at a time.
//!
//! Most rows reduce to zero. Where it need not be known which, random combinations of the rows are reduced instead,
//! until so many vanish in a row that a missed pivot has probability below 2⁻⁶⁰ (Monagan and Pearce, "A compact
//! parallel implementation of F4").
//!
//! Threads take blocks of rows as they become free, and meet only to add pivots. So the order of the pivots can vary,
//! but the echelon form is unique.

use std::sync::{Mutex, PoisonError, RwLock};

use super::kernel::{Batch, Dense, LANES, Residues};
use super::matrix::Matrix;
use super::multiples::Row;
use crate::arith::PrimeField;
use crate::work;

const CERTAINTY_BITS: u32 = 60;
/// Below this many rows, combining them saves less than the final pass costs.
const COMBINE_FROM_ROWS: usize = 4 * LANES;
/// Rows that are combined together. More save zero reductions, but make each combination dearer.
const GROUP_ROWS: usize = 512;

/// A monic row of the result.
#[derive(Clone, Default)]
pub struct Pivot {
    /// The row of the matrix that it came from, unless rows were combined.
    pub source: usize,
    pub columns: Vec<u32>,
    pub coefficients: Vec<u32>,
}

/// Eight rows, by their nonzero columns.
type Block = Vec<(u32, Residues)>;

/// The pivots found so far.
struct Pivots {
    rows: Vec<Pivot>,
    /// The first column on the right.
    left: usize,
    /// For each column on the right, the index of the pivot that leads there.
    leading_at: Vec<Option<u32>>,
}

/// Rows that are combined together.
struct Group<'a> {
    rows: &'a [Row],
    /// How many of the latest combinations have vanished.
    zeros: usize,
    /// How many threads are reducing combinations of them.
    workers: usize,
}

struct Elimination<'a> {
    matrix: &'a Matrix,
    coefficients: &'a [Vec<u32>],
    field: PrimeField,
    pivots: RwLock<Pivots>,
}

/// The new pivots in the order in which they were found, reduced by each other.
pub fn echelon(matrix: &Matrix, coefficients: &[Vec<u32>], field: PrimeField, may_combine: bool) -> Vec<Pivot> {
    let left = matrix.reducers.len();
    let pivots = RwLock::new(Pivots { rows: vec![], left, leading_at: vec![None; matrix.width - left] });
    let elimination = Elimination { matrix, coefficients, field, pivots };
    let threads = matrix.threads().min(matrix.rows.len().div_ceil(LANES));
    let mut buffers =
        work::parallel_map(vec![Batch::new([field; LANES]); threads], |batch| Dense::new(batch, matrix.width));
    if may_combine && matrix.rows.len() >= COMBINE_FROM_ROWS {
        elimination.reduce_combinations(&mut buffers);
    } else {
        elimination.reduce_rows(&mut buffers);
    }
    let mut pivots = elimination.pivots.into_inner().unwrap_or_else(PoisonError::into_inner);
    pivots.substitute_back(&mut buffers);
    pivots.rows
}

impl Elimination<'_> {
    fn reduce_rows(&self, buffers: &mut [Dense]) {
        work::share_out(buffers, self.matrix.rows.chunks(LANES).enumerate(), |dense, (index, rows)| {
            for (lane, row) in rows.iter().enumerate() {
                dense.load(lane, &row.columns, &self.coefficients[row.poly]);
            }
            self.absorb(dense, index * LANES, |_| ());
        });
    }

    fn reduce_combinations(&self, buffers: &mut [Dense]) {
        let zeros_needed = CERTAINTY_BITS.div_ceil(self.field.modulus().ilog2()) as usize;
        let groups = self.matrix.rows.chunks(GROUP_ROWS).map(|rows| Group { rows, zeros: 0, workers: 0 });
        let groups = Mutex::new(groups.collect::<Vec<_>>());
        let lock = || work::patiently(|| groups.try_lock());
        let mut seeds = fastrand::Rng::with_seed(self.matrix.width as u64);
        // Threads take different groups while there are several, so that few passes are wasted.
        let next = || {
            let mut groups = lock();
            let open = groups.iter_mut().enumerate().filter(|(_, group)| group.zeros < zeros_needed);
            let (index, group) = open.min_by_key(|(_, group)| group.workers)?;
            group.workers += 1;
            Some((index, group.rows, seeds.fork()))
        };
        work::share_out(buffers, std::iter::from_fn(next), |dense, (index, rows, mut rng)| {
            for row in rows {
                let factors = std::array::from_fn(|_| rng.u32(..self.field.modulus()));
                dense.add_multiple(factors, &row.columns, &self.coefficients[row.poly]);
            }
            self.absorb(dense, 0, |found| {
                let group = &mut lock()[index];
                group.zeros = found.iter().fold(group.zeros, |zeros, &new| if new { 0 } else { zeros + 1 });
                group.workers -= 1;
            });
        });
    }

    /// Reduces the rows in the buffer, and takes what is left as pivots. Tells `report` which lanes gave one.
    fn absorb(&self, dense: &mut Dense, first_row: usize, report: impl FnOnce([bool; LANES])) {
        let mut next = 0;
        while let Some((column, residues)) = dense.take_next(&mut next, self.matrix.reducers.len()) {
            let row = &self.matrix.reducers[column];
            dense.cancel(residues, &row.columns, &self.coefficients[row.poly]);
        }
        let block = work::patiently(|| self.pivots.try_read()).sweep(dense, self.matrix.reducers.len());
        let mut pivots = work::patiently(|| self.pivots.try_write());
        report(pivots.extend(dense, &block, first_row, self.field));
    }
}

impl Pivots {
    fn leading_at(&self, column: usize) -> Option<&Pivot> {
        Some(&self.rows[self.leading_at[column - self.left]? as usize])
    }

    /// Reduces the right side from a column on, and leaves the buffer empty.
    fn sweep(&self, dense: &mut Dense, mut next: usize) -> Block {
        let mut rest = vec![];
        while let Some((column, residues)) = dense.take_next(&mut next, dense.width()) {
            match self.leading_at(column) {
                Some(pivot) => dense.cancel(residues, &pivot.columns, &pivot.coefficients),
                None => rest.push((column as u32, residues)),
            }
        }
        rest
    }

    /// Eliminates within a block. Tells which lanes were independent of the lanes and pivots before them.
    fn extend(&mut self, dense: &mut Dense, block: &Block, first_row: usize, field: PrimeField) -> [bool; LANES] {
        let mut found = [false; LANES];
        let Some(mut next) = block.first().map(|entry| entry.0 as usize) else { return found };
        let (columns, residues): (Vec<u32>, Vec<Residues>) = block.iter().copied().unzip();
        dense.add_multiple([1; LANES], &columns, &residues);
        while let Some((column, residues)) = dense.take_next(&mut next, dense.width()) {
            if self.leading_at(column).is_none() {
                let lane = residues.iter().position(|&residue| residue != 0).expect("the column is nonzero");
                let inverse = field.inverse(residues[lane]);
                let tail = dense.lane(lane, next).map(|(column, residue)| (column, field.mul(residue, inverse)));
                let (columns, coefficients) = std::iter::once((column as u32, 1)).chain(tail).unzip();
                self.leading_at[column - self.left] = Some(self.rows.len() as u32);
                self.rows.push(Pivot { source: first_row + lane, columns, coefficients });
                found[lane] = true;
            }
            let pivot = self.leading_at(column).expect("the column has a pivot now");
            dense.cancel(residues, &pivot.columns, &pivot.coefficients);
        }
        found
    }

    fn substitute_back(&mut self, buffers: &mut [Dense]) {
        let from_the_right: Vec<usize> = self.leading_at.iter().rev().flatten().map(|&index| index as usize).collect();
        for round in from_the_right.chunks((LANES * buffers.len()).max(1)) {
            let jobs = buffers.iter_mut().zip(round.chunks(LANES)).collect();
            let reduced = work::parallel_map(jobs, |(dense, indices)| self.with_reduced_tails(dense, indices));
            round.iter().zip(reduced.into_iter().flatten()).for_each(|(&index, pivot)| self.rows[index] = pivot);
        }
    }

    fn with_reduced_tails(&self, dense: &mut Dense, indices: &[usize]) -> Vec<Pivot> {
        let mut start = usize::MAX;
        for (lane, pivot) in indices.iter().map(|&index| &self.rows[index]).enumerate() {
            dense.load(lane, &pivot.columns[1..], &pivot.coefficients[1..]);
            start = start.min(pivot.columns[0] as usize);
        }
        let block = self.sweep(dense, start);
        let with_new_tail = |(lane, &index): (usize, &usize)| {
            let Pivot { source, columns, .. } = &self.rows[index];
            let tail = block.iter().map(|(column, residues)| (*column, residues[lane])).filter(|entry| entry.1 != 0);
            let (columns, mut coefficients): (_, Vec<u32>) = std::iter::once((columns[0], 1)).chain(tail).unzip();
            coefficients.shrink_to_fit();
            Pivot { source: *source, columns, coefficients }
        };
        indices.iter().enumerate().map(with_new_tail).collect()
    }
}
