//! The reduced echelon form of an F4 matrix modulo one prime, eight rows at a time.
//!
//! Most rows reduce to zero. Where it need not be known which, random combinations of the rows are reduced instead,
//! until so many vanish in a row that a missed pivot has probability below 2⁻⁶⁰ (Monagan and Pearce, "A compact
//! parallel implementation of F4").

use super::kernel::{Batch, Dense, LANES, Residues};
use super::matrix::Matrix;
use super::multiples::{PARALLEL_FROM_ENTRIES, Row};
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

struct Elimination<'a> {
    matrix: &'a Matrix,
    coefficients: &'a [Vec<u32>],
    field: PrimeField,
    pivots: Vec<Pivot>,
    /// For each column on the right, the index of the pivot that leads there.
    leading_at: Vec<Option<u32>>,
}

/// The new pivots in the order in which they were found, reduced by each other.
pub fn echelon(matrix: &Matrix, coefficients: &[Vec<u32>], field: PrimeField, may_combine: bool) -> Vec<Pivot> {
    let leading_at = vec![None; matrix.width - matrix.reducers.len()];
    let mut elimination = Elimination { matrix, coefficients, field, pivots: vec![], leading_at };
    let threads = if matrix.entries() < PARALLEL_FROM_ENTRIES { 1 } else { work::threads() };
    let mut buffers: Vec<Dense> = (0..threads).map(|_| Dense::new(Batch::new([field; LANES]), matrix.width)).collect();
    if may_combine && matrix.rows.len() >= COMBINE_FROM_ROWS {
        elimination.reduce_combinations(&mut buffers);
    } else {
        elimination.reduce_rows(&mut buffers);
    }
    elimination.substitute_back(&mut buffers);
    elimination.pivots
}

impl Elimination<'_> {
    fn reduce_rows(&mut self, buffers: &mut [Dense]) {
        let blocks: Vec<(usize, &[Row])> = self.matrix.rows.chunks(LANES).enumerate().collect();
        for round in blocks.chunks(buffers.len()) {
            let reduced = work::parallel_map(buffers.iter_mut().zip(round).collect(), |(dense, (_, rows))| {
                for (lane, row) in rows.iter().enumerate() {
                    dense.load(lane, &row.columns, &self.coefficients[row.poly]);
                }
                self.sweep(dense, 0)
            });
            for (block, (index, _)) in reduced.iter().zip(round) {
                self.find_pivots(&mut buffers[0], block, index * LANES);
            }
        }
    }

    fn reduce_combinations(&mut self, buffers: &mut [Dense]) {
        let zeros_needed = CERTAINTY_BITS.div_ceil(self.field.modulus().ilog2()) as usize;
        let mut seeds = fastrand::Rng::with_seed(self.matrix.width as u64);
        let mut open: Vec<(&[Row], usize)> = self.matrix.rows.chunks(GROUP_ROWS).rev().map(|rows| (rows, 0)).collect();
        while !open.is_empty() {
            // Threads take different groups while there are several, so that few passes are wasted.
            let groups: Vec<usize> = (0..open.len()).rev().cycle().take(buffers.len()).collect();
            let jobs =
                buffers.iter_mut().zip(&groups).map(|(dense, &group)| (dense, open[group].0, seeds.fork())).collect();
            let reduced = work::parallel_map(jobs, |(dense, rows, mut rng)| {
                for row in rows {
                    let factors = std::array::from_fn(|_| rng.u32(..self.field.modulus()));
                    dense.add_multiple(factors, &row.columns, &self.coefficients[row.poly]);
                }
                self.sweep(dense, 0)
            });
            for (block, group) in reduced.iter().zip(groups) {
                let found = self.find_pivots(&mut buffers[0], block, 0);
                let zeros = &mut open[group].1;
                *zeros = found.iter().fold(*zeros, |zeros, &new| if new { 0 } else { zeros + 1 });
            }
            open.retain(|&(_, zeros)| zeros < zeros_needed);
        }
    }

    fn row_leading_at(&self, column: usize) -> Option<(&[u32], &[u32])> {
        if let Some(row) = self.matrix.reducers.get(column) {
            return Some((&row.columns, &self.coefficients[row.poly]));
        }
        let pivot = &self.pivots[self.leading_at[column - self.matrix.reducers.len()]? as usize];
        Some((&pivot.columns, &pivot.coefficients))
    }

    /// Reduces by all that is known, and leaves the buffer empty.
    fn sweep(&self, dense: &mut Dense, mut next: usize) -> Block {
        let mut rest = vec![];
        while let Some((column, residues)) = dense.take_next(&mut next) {
            match self.row_leading_at(column) {
                Some((columns, coefficients)) => dense.cancel(residues, columns, coefficients),
                None => rest.push((column as u32, residues)),
            }
        }
        rest
    }

    /// Eliminates within a block. Tells which lanes were independent of the lanes and pivots before them.
    fn find_pivots(&mut self, dense: &mut Dense, block: &Block, first_row: usize) -> [bool; LANES] {
        let mut found = [false; LANES];
        let Some(mut next) = block.first().map(|entry| entry.0 as usize) else { return found };
        let (columns, residues): (Vec<u32>, Vec<Residues>) = block.iter().copied().unzip();
        dense.add_multiple([1; LANES], &columns, &residues);
        while let Some((column, residues)) = dense.take_next(&mut next) {
            if self.row_leading_at(column).is_none() {
                let lane = residues.iter().position(|&residue| residue != 0).expect("the column is nonzero");
                let inverse = self.field.inverse(residues[lane]);
                let tail = dense.lane(lane, next).map(|(column, residue)| (column, self.field.mul(residue, inverse)));
                let (columns, coefficients) = std::iter::once((column as u32, 1)).chain(tail).unzip();
                self.leading_at[column - self.matrix.reducers.len()] = Some(self.pivots.len() as u32);
                self.pivots.push(Pivot { source: first_row + lane, columns, coefficients });
                found[lane] = true;
            }
            let (columns, coefficients) = self.row_leading_at(column).expect("the column has a pivot now");
            dense.cancel(residues, columns, coefficients);
        }
        found
    }

    fn substitute_back(&mut self, buffers: &mut [Dense]) {
        let from_the_right: Vec<usize> = self.leading_at.iter().rev().flatten().map(|&index| index as usize).collect();
        for round in from_the_right.chunks(LANES * buffers.len()) {
            let reduced =
                work::parallel_map(buffers.iter_mut().zip(round.chunks(LANES)).collect(), |(dense, indices)| {
                    let mut start = usize::MAX;
                    for (lane, pivot) in indices.iter().map(|&index| &self.pivots[index]).enumerate() {
                        dense.load(lane, &pivot.columns[1..], &pivot.coefficients[1..]);
                        start = start.min(pivot.columns[0] as usize);
                    }
                    let block = self.sweep(dense, start);
                    let with_new_tail = |(lane, &index): (usize, &usize)| {
                        let Pivot { source, columns, .. } = &self.pivots[index];
                        let tail = block
                            .iter()
                            .map(|(column, residues)| (*column, residues[lane]))
                            .filter(|entry| entry.1 != 0);
                        let (columns, mut coefficients): (_, Vec<u32>) =
                            std::iter::once((columns[0], 1)).chain(tail).unzip();
                        coefficients.shrink_to_fit();
                        Pivot { source: *source, columns, coefficients }
                    };
                    indices.iter().enumerate().map(with_new_tail).collect::<Vec<_>>()
                });
            round.iter().zip(reduced.into_iter().flatten()).for_each(|(&index, pivot)| self.pivots[index] = pivot);
        }
    }
}
