//! Where the rows of a matrix are stored.
//!
//! A matrix can have a million short rows. Their columns lie together in slabs, because freeing them one by one would
//! be slow, and could not be shared among threads.

use std::ops::Range;

/// A row only lists columns: its coefficients are those of its polynomial.
#[derive(Clone, Copy, Default)]
pub struct Row {
    pub poly: usize,
    pub slab: u32,
    pub start: u32,
    pub len: u32,
}

impl Row {
    /// Whether it was taken out of its matrix, since no polynomial here is zero.
    pub fn is_gone(&self) -> bool {
        self.len == 0
    }

    fn range(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

pub struct Slabs(pub Vec<Vec<u32>>);

impl Slabs {
    #[inline]
    pub fn columns(&self, row: &Row) -> &[u32] {
        &self.0[row.slab as usize][row.range()]
    }

    /// Frees the columns of all rows but these.
    pub fn keep_only<'a>(&mut self, rows: impl Iterator<Item = &'a mut Row>) {
        let mut by_slab: Vec<Vec<&mut Row>> = self.0.iter().map(|_| vec![]).collect();
        rows.for_each(|row| by_slab[row.slab as usize].push(row));
        for (slab, rows) in self.0.iter_mut().zip(by_slab) {
            let mut kept = Vec::with_capacity(rows.iter().map(|row| row.len as usize).sum());
            for row in rows {
                let columns = &slab[row.range()];
                row.start = kept.len() as u32;
                kept.extend_from_slice(columns);
            }
            *slab = kept;
        }
    }
}
