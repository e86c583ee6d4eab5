//! Symbolic preprocessing: from rows to be reduced, a matrix with a reducer for every monomial that can have one.
//!
//! ```text
//!              left        right
//! reducers   1 * * *  |  * * * * *     reducer c leads in column c
//!              1 * *  |  * * * * *
//!                1 *  |  * * * * *
//! rows       * * * *  |  * * * * *     what is left of these, on the right, is new
//! ```
//!
//! Monomials fall within each side. The matrix grows in waves: reducers are chosen for the monomials that the last
//! wave brought, and are then expanded together. It does not depend on the number of threads.

use super::multiples::{Multiples, Row, Supports};
use super::table::MonomialId;
use crate::poly::{Monomial, Ring};
use crate::work;

/// The monomials that one thread looks up, or sorts, at least.
const MONOMIALS_AT_ONCE: usize = 1024;
/// Entries times rows: a bound on the work, which here is some tenths of a millisecond.
const PARALLEL_FROM_PRODUCTS: usize = 2_000_000;

pub struct Matrix {
    pub width: usize,
    pub reducers: Vec<Row>,
    pub rows: Vec<Row>,
}

impl Matrix {
    /// How many threads its rows are worth.
    pub fn threads(&self) -> usize {
        let entries: usize = self.reducers.iter().chain(&self.rows).map(|row| row.columns.len()).sum();
        if entries * self.rows.len() < PARALLEL_FROM_PRODUCTS { 1 } else { work::threads().min(self.rows.len()) }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Open,
    /// By the row of this number.
    Reduced(usize),
    /// Stays on the right even if it could be reduced.
    Kept,
}

pub struct Builder<'a> {
    supports: &'a Supports,
    multiples: Multiples<'a>,
    columns: Vec<Column>,
    /// The numbers of the rows to be reduced.
    rows: Vec<usize>,
}

/// Bits for "this exponent reaches that threshold". A divisor's bits are among those of its multiple.
fn divisor_mask(ring: &Ring, monomial: &Monomial) -> u64 {
    let bits = (64 / ring.variables().max(1)).clamp(1, 32);
    (0..ring.variables()).fold(0, |mask, variable| {
        let reached = (1u64 << ring.exponent(monomial, variable).min(bits as u32)) - 1;
        mask | reached << (variable * bits % 64)
    })
}

impl<'a> Builder<'a> {
    pub fn new(supports: &'a Supports) -> Builder<'a> {
        Builder { supports, multiples: Multiples::new(supports), columns: vec![], rows: vec![] }
    }

    /// The number of the multiple of a polynomial that leads with this monomial, and the column there.
    fn multiple(&mut self, poly: usize, lead: &Monomial) -> (usize, &mut Column) {
        let id = self.multiples.insert(lead);
        self.columns.resize(self.multiples.table().len(), Column::Open);
        (self.multiples.request(poly, id), &mut self.columns[id as usize])
    }

    /// One half of a pair. The first half to arrive for an lcm reduces the others.
    pub fn add_half(&mut self, poly: usize, lcm: &Monomial) {
        match self.multiple(poly, lcm) {
            (row, column @ Column::Open) => *column = Column::Reduced(row),
            (row, _) => self.rows.push(row),
        }
    }

    /// A polynomial to be reduced: all of it, or only its tail.
    pub fn add_row(&mut self, poly: usize, keep_lead: bool) {
        let (row, column) = self.multiple(poly, self.supports.lead(poly));
        if keep_lead {
            *column = Column::Kept;
        }
        self.rows.push(row);
    }

    /// Adds reducers, each from the first of the `divisors` that fits. Also returns the monomials on the right.
    pub fn finish(mut self, divisors: &[usize]) -> (Matrix, Vec<u64>) {
        let (supports, ring) = (self.supports, &self.supports.ring);
        let masks: Vec<u64> = divisors.iter().map(|&poly| divisor_mask(ring, supports.lead(poly))).collect();
        let mut searched = 0;
        loop {
            self.multiples.expand();
            let table = self.multiples.table();
            if searched == table.len() {
                return self.into_sorted_matrix();
            }
            self.columns.resize(table.len(), Column::Open);
            let divisor_of = |id: usize| {
                work::spend(4 + masks.len() / 32);
                let monomial = table.monomial(id as MonomialId);
                ring.halt_on_overflow(monomial);
                let missing = (self.columns[id] == Column::Open).then(|| !divisor_mask(ring, monomial))?;
                let mut candidates = masks.iter().zip(divisors).filter(|(mask, _)| *mask & missing == 0);
                Some((id, *candidates.find(|(_, poly)| ring.divides(supports.lead(**poly), monomial))?.1))
            };
            let found = work::parallel_map((searched..table.len()).step_by(MONOMIALS_AT_ONCE).collect(), |start| {
                (start..table.len()).take(MONOMIALS_AT_ONCE).filter_map(divisor_of).collect::<Vec<_>>()
            });
            searched = table.len();
            for (id, poly) in found.into_iter().flatten() {
                self.columns[id] = Column::Reduced(self.multiples.request(poly, id as MonomialId));
            }
        }
    }

    fn into_sorted_matrix(self) -> (Matrix, Vec<u64>) {
        let (ring, table) = (&self.supports.ring, self.multiples.table());
        let reducer =
            |id: &MonomialId| if let Column::Reduced(row) = self.columns[*id as usize] { Some(row) } else { None };
        let (mut left, mut right): (Vec<MonomialId>, Vec<MonomialId>) =
            (0..self.columns.len() as MonomialId).partition(|id| reducer(id).is_some());
        let sort = |side: &mut Vec<MonomialId>| {
            work::spend(side.len() * side.len().max(1).ilog2() as usize / 2);
            let mut keyed: Vec<_> = side.iter().map(|&id| (ring.sort_key(table.monomial(id)), id)).collect();
            keyed.sort_unstable_by(|a, b| {
                b.0.cmp(&a.0).then_with(|| ring.compare(table.monomial(b.1), table.monomial(a.1)))
            });
            *side = keyed.into_iter().map(|(_, id)| id).collect();
        };
        work::parallel_map_if(right.len() >= MONOMIALS_AT_ONCE, vec![&mut left, &mut right], sort);
        let mut position = vec![0; self.columns.len()];
        left.iter().chain(&right).zip(0..).for_each(|(&id, column)| position[id as usize] = column);
        let monomials = right.iter().flat_map(|&id| table.monomial(id)).copied().collect();

        let mut all = self.multiples.into_rows(&position);
        let reducers = left.iter().filter_map(reducer).map(|row| std::mem::take(&mut all[row])).collect();
        let mut rows: Vec<Row> = self.rows.iter().map(|&row| std::mem::take(&mut all[row])).collect();
        // Neighbours share a pass, and those that start together need the same reducers. Short rows make short pivots.
        rows.sort_by_key(|row| (std::cmp::Reverse(row.columns[0]), row.columns.len()));
        (Matrix { width: position.len(), reducers, rows }, monomials)
    }
}
