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
//! wave brought, and are then expanded together. Its entries do not depend on the number of threads.

use super::multiples::{Multiples, Supports};
use super::rows::{Row, Slabs};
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
    pub slabs: Slabs,
}

impl Matrix {
    /// The place of a column among those on the right.
    #[inline]
    pub fn on_the_right(&self, column: u32) -> Option<usize> {
        (column as usize).checked_sub(self.reducers.len())
    }

    /// How many threads its rows are worth.
    pub fn threads(&self) -> usize {
        let entries: usize = self.slabs.0.iter().map(Vec::len).sum();
        if entries * self.rows.len() < PARALLEL_FROM_PRODUCTS { 1 } else { work::threads().min(self.rows.len()) }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Open,
    /// By the row of this number.
    Reduced(u32),
    /// Stays on the right even if it could be reduced.
    Kept,
}

pub struct Builder<'a> {
    supports: &'a Supports,
    multiples: Multiples<'a>,
    columns: Vec<Column>,
    /// The numbers of the rows to be reduced.
    rows: Vec<u32>,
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

    fn column(&mut self, monomial: &Monomial) -> MonomialId {
        let id = self.multiples.insert(monomial);
        self.columns.resize(self.multiples.table().len(), Column::Open);
        id
    }

    /// Both halves of each of these pairs of polynomials. The shortest half for an lcm reduces the others.
    pub fn add_pairs(&mut self, pairs: impl Iterator<Item = [usize; 2]>) {
        let (supports, mut halves) = (self.supports, vec![]);
        for polys in pairs {
            let lcm = self.column(&supports.ring.lcm(supports.lead(polys[0]), supports.lead(polys[1])));
            halves.extend(polys.map(|poly| (lcm, supports.polys[poly].len(), poly)));
        }
        work::sort_by(&mut halves, Ord::cmp);
        halves.dedup();
        for (lcm, _, poly) in halves {
            match (self.multiples.request(poly, lcm), &mut self.columns[lcm as usize]) {
                (row, column @ Column::Open) => *column = Column::Reduced(row),
                (row, _) => self.rows.push(row),
            }
        }
    }

    /// A polynomial to be reduced: all of it, or only its tail.
    pub fn add_row(&mut self, poly: usize, keep_lead: bool) {
        let lead = self.column(self.supports.lead(poly));
        if keep_lead {
            self.columns[lead as usize] = Column::Kept;
        }
        self.rows.push(self.multiples.request(poly, lead));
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
        work::parallel_map_if(right.len() >= MONOMIALS_AT_ONCE, vec![&mut left, &mut right], |side| {
            work::spend(side.len() * side.len().max(1).ilog2() as usize / 2);
            let mut keyed: Vec<_> = side.iter().map(|&id| (ring.sort_key(table.monomial(id)), id)).collect();
            work::sort_by(&mut keyed, |a, b| {
                b.0.cmp(&a.0).then_with(|| ring.compare(table.monomial(b.1), table.monomial(a.1)))
            });
            *side = keyed.into_iter().map(|(_, id)| id).collect();
        });
        let mut position = vec![0; self.columns.len()];
        left.iter().chain(&right).zip(0..).for_each(|(&id, column)| position[id as usize] = column);
        let monomials = right.iter().flat_map(|&id| table.monomial(id)).copied().collect();

        let (all, slabs) = self.multiples.into_rows(&position);
        let reducers = left.iter().filter_map(reducer).map(|row| all[row as usize]).collect();
        let mut rows: Vec<Row> = self.rows.iter().map(|&row| all[row as usize]).collect();
        // Neighbours share a pass, and those that start together need the same reducers. Short rows make short pivots.
        rows.sort_by_cached_key(|row| (std::cmp::Reverse(slabs.columns(row)[0]), row.len));
        (Matrix { width: position.len(), reducers, rows, slabs }, monomials)
    }
}
