//! The reduced echelon form of an F4 matrix modulo one prime, eight rows at a time.
//!
//! Most rows reduce to zero. Where it need not be known which, random combinations of the rows are reduced instead,
//! until so many vanish in a row that a missed pivot has probability below 2⁻⁶⁰ (Monagan and Pearce, "A compact
//! parallel implementation of F4").
//!
//! Threads take blocks of rows as they become free, and meet only to add pivots. So the order of the pivots can vary,
//! but the echelon form is unique.

use std::sync::{Mutex, OnceLock, PoisonError};

use super::kernel::{Batch, Dense, LANES, Sparse};
use super::matrix::Matrix;
use super::rows::Row;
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

/// The pivots found so far.
struct Pivots {
    /// The first column on the right.
    left: usize,
    /// For each column on the right, the pivot that leads there.
    leading_at: Vec<OnceLock<Box<Pivot>>>,
    /// Their columns, in the order in which they were found. Whoever adds pivots holds this lock.
    order: Mutex<Vec<usize>>,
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
    pivots: Pivots,
}

/// The new pivots in the order in which they were found, reduced by each other.
pub fn echelon(matrix: &Matrix, coefficients: &[Vec<u32>], field: PrimeField, may_combine: bool) -> Vec<Pivot> {
    let left = matrix.reducers.len();
    let pivots = Pivots { left, leading_at: vec![OnceLock::new(); matrix.width - left], order: Mutex::default() };
    let elimination = Elimination { matrix, coefficients, field, pivots };
    let threads = matrix.threads().min(matrix.rows.len().div_ceil(LANES));
    let mut buffers =
        work::parallel_map(vec![Batch::new([field; LANES]); threads], |batch| Dense::new(batch, matrix.width));
    if may_combine && matrix.rows.len() >= COMBINE_FROM_ROWS {
        elimination.reduce_combinations(&mut buffers);
    } else {
        elimination.reduce_rows(&mut buffers);
    }
    let mut pivots = elimination.pivots;
    pivots.substitute_back(&mut buffers);
    let order = pivots.order.into_inner().unwrap_or_else(PoisonError::into_inner);
    order.into_iter().map(|column| *pivots.leading_at[column - left].take().expect("a pivot leads there")).collect()
}

impl Elimination<'_> {
    fn reduce_rows(&self, buffers: &mut [Dense]) {
        work::share_out(buffers, self.matrix.rows.chunks(LANES).enumerate(), |dense, (index, rows)| {
            for (lane, row) in rows.iter().enumerate() {
                dense.load(lane, self.matrix.slabs.columns(row), &self.coefficients[row.poly]);
            }
            self.absorb(dense, index * LANES);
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
                dense.add_multiple(factors, self.matrix.slabs.columns(row), &self.coefficients[row.poly]);
            }
            let found = self.absorb(dense, 0);
            let group = &mut lock()[index];
            group.zeros = found.iter().fold(group.zeros, |zeros, &new| if new { 0 } else { zeros + 1 });
            group.workers -= 1;
        });
    }

    /// Reduces the rows in the buffer, and takes what is left as pivots. Tells which lanes gave one.
    fn absorb(&self, dense: &mut Dense, first_row: usize) -> [bool; LANES] {
        let (left, mut next) = (self.matrix.reducers.len(), 0);
        while let Some((column, residues)) = dense.take_next(&mut next, left) {
            let row = &self.matrix.reducers[column];
            dense.cancel(residues, self.matrix.slabs.columns(row), &self.coefficients[row.poly]);
        }
        // A pivot that arrives during the sweep may be missed. That matters only if a new one leads in the same column;
        // in a tail it is left for the back substitution.
        loop {
            let block = self.pivots.sweep(dense, left);
            let new = self.eliminate_within(&block, dense, first_row);
            let found = std::array::from_fn(|lane| new.iter().any(|pivot| pivot.source == first_row + lane));
            if self.pivots.add_if_free(new) {
                return found;
            }
            dense.add_multiple([1; LANES], &block.columns, &block.residues);
        }
    }

    /// The echelon form of a block, with a pivot for each lane that is independent of those before it. The buffer must
    /// be empty, and is left so.
    fn eliminate_within(&self, block: &Sparse, dense: &mut Dense, first_row: usize) -> Vec<Pivot> {
        // Side by side, the columns are much quicker to search.
        let (field, width, mut next, mut pivots) = (self.field, block.columns.len(), 0, vec![]);
        dense.add_multiple([1; LANES], &(0..width as u32).collect::<Vec<_>>(), &block.residues);
        while let Some((place, residues)) = dense.take_next(&mut next, width) {
            let lane = residues.iter().position(|&residue| residue != 0).expect("the column is nonzero");
            let inverse = field.inverse(residues[lane]);
            let tail = dense.lane(lane, next..width).map(|(place, residue)| (place, field.mul(residue, inverse)));
            let mut pivot = Pivot::new(first_row + lane, place as u32, tail);
            dense.cancel(residues, &pivot.columns, &pivot.coefficients);
            pivot.columns.iter_mut().for_each(|place| *place = block.columns[*place as usize]);
            pivots.push(pivot);
        }
        pivots
    }
}

impl Pivot {
    fn new(source: usize, lead: u32, tail: impl Iterator<Item = (u32, u32)>) -> Pivot {
        let (mut columns, mut coefficients): (Vec<u32>, Vec<u32>) = std::iter::once((lead, 1)).chain(tail).unzip();
        columns.shrink_to_fit();
        coefficients.shrink_to_fit();
        Pivot { source, columns, coefficients }
    }
}

impl Pivots {
    fn leading_at(&self, column: usize) -> Option<&Pivot> {
        self.leading_at[column - self.left].get().map(Box::as_ref)
    }

    /// Reduces the right side from a column on, and leaves the buffer empty.
    fn sweep(&self, dense: &mut Dense, mut next: usize) -> Sparse {
        let mut rest = Sparse::default();
        while let Some((column, residues)) = dense.take_next(&mut next, dense.width()) {
            match self.leading_at(column) {
                Some(pivot) => dense.cancel(residues, &pivot.columns, &pivot.coefficients),
                None => rest.push(column, residues),
            }
        }
        rest
    }

    /// Adds all of them, or none if another thread has meanwhile taken one of their columns.
    fn add_if_free(&self, new: Vec<Pivot>) -> bool {
        let mut order = work::patiently(|| self.order.try_lock());
        if new.iter().any(|pivot| self.leading_at(pivot.columns[0] as usize).is_some()) {
            return false;
        }
        for pivot in new {
            let column = pivot.columns[0] as usize;
            self.leading_at[column - self.left].get_or_init(|| Box::new(pivot));
            order.push(column);
        }
        true
    }

    fn substitute_back(&mut self, buffers: &mut [Dense]) {
        let all = self.leading_at.iter().rev().filter_map(OnceLock::get).collect();
        let is_reducible =
            |pivot: &Pivot| pivot.columns[1..].iter().any(|&column| self.leading_at(column as usize).is_some());
        let reducible = work::parallel_map_if(buffers.len() > 1, all, |pivot| {
            is_reducible(pivot).then_some(pivot.columns[0] as usize)
        });
        let from_the_right: Vec<usize> = reducible.into_iter().flatten().collect();
        for round in from_the_right.chunks((LANES * buffers.len()).max(1)) {
            let jobs = buffers.iter_mut().zip(round.chunks(LANES)).collect();
            let reduced = work::parallel_map(jobs, |(dense, leads)| self.with_reduced_tails(dense, leads));
            for (lead, pivot) in round.iter().zip(reduced.into_iter().flatten()) {
                self.leading_at[lead - self.left] = Box::new(pivot).into();
            }
        }
    }

    /// The pivots that lead in these columns, which run from right to left.
    fn with_reduced_tails(&self, dense: &mut Dense, leads: &[usize]) -> Vec<Pivot> {
        let pivots = leads.iter().map(|&lead| self.leading_at(lead).expect("a pivot leads there")).enumerate();
        pivots.clone().for_each(|(lane, pivot)| dense.load(lane, &pivot.columns[1..], &pivot.coefficients[1..]));
        let block = self.sweep(dense, leads[leads.len() - 1]);
        let with_new_tail = |(lane, pivot): (usize, &Pivot)| {
            let tail = block.columns.iter().zip(&block.residues).map(|(&column, residues)| (column, residues[lane]));
            Pivot::new(pivot.source, pivot.columns[0], tail.filter(|entry| entry.1 != 0))
        };
        pivots.map(with_new_tail).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_that_comes_too_late_for_one_column_adds_nothing() {
        let pivots = Pivots { left: 2, leading_at: vec![OnceLock::new(); 3], order: Mutex::default() };
        let leading_at = |columns: &[u32]| columns.iter().map(|&lead| Pivot::new(0, lead, [].into_iter())).collect();
        assert!(pivots.add_if_free(leading_at(&[3])));
        assert!(!pivots.add_if_free(leading_at(&[2, 3])));
        assert!(pivots.leading_at(2).is_none());
        assert!(pivots.add_if_free(leading_at(&[2, 4])));
        assert_eq!(pivots.order.into_inner().unwrap(), [3, 2, 4]);
    }
}
