//! A table that gives each monomial a small number.
//!
//! The hash is linear in the packed words, so the hash of a product is a sum and needs no pass over exponents.

use crate::poly::{Monomial, Ring};
use crate::work;

/// A monomial's number in its table, in order of arrival.
pub type MonomialId = u32;

/// No monomial has this number.
pub const VACANT: MonomialId = MonomialId::MAX;

/// So few that the slots which were guessed for them are still in the cache.
const ABSORBED_AT_ONCE: usize = 256;

pub struct Table {
    /// Words in one record.
    stride: usize,
    /// For each monomial its hash, then its words.
    records: Vec<u64>,
    slots: Vec<MonomialId>,
    /// A hash shifted down by this is a slot.
    shift: u32,
}

fn hash(monomial: &Monomial) -> u64 {
    let step = |(sum, key): (u64, u64), word: &u64| {
        (sum.wrapping_add(word.wrapping_mul(key)), (key ^ key >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93) | 1)
    };
    monomial.iter().fold((0, 0x9e37_79b9_7f4a_7c15), step).0
}

impl Table {
    pub fn new(ring: &Ring) -> Table {
        Table { stride: ring.words() + 1, records: vec![], slots: vec![VACANT; 256], shift: 56 }
    }

    pub fn len(&self) -> usize {
        self.records.len() / self.stride
    }

    #[inline]
    pub fn monomial(&self, id: MonomialId) -> &Monomial {
        &self.records[id as usize * self.stride..][1..self.stride]
    }

    pub fn hash(&self, id: MonomialId) -> u64 {
        self.records[id as usize * self.stride]
    }

    /// Makes room for more monomials, keeping the table at most a quarter full.
    fn reserve(&mut self, more: usize) {
        let needed = 4 * (self.len() + more);
        if needed <= self.slots.len() {
            return;
        }
        work::reserve(8 * needed);
        self.slots = vec![VACANT; needed.next_power_of_two()];
        self.shift = 64 - self.slots.len().trailing_zeros();
        for (id, record) in self.records.chunks_exact(self.stride).enumerate() {
            work::spend(1);
            let mut slot = self.first_slot(record[0]);
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = id as MonomialId;
        }
    }

    /// Neighbouring monomials have hashes in arithmetic progression, which would cluster unless mixed.
    #[inline(always)]
    fn first_slot(&self, hash: u64) -> usize {
        ((hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize
    }

    #[inline(always)]
    fn holds(&self, id: MonomialId, record: &[u64]) -> bool {
        let stored = &self.records[id as usize * record.len()..][..record.len()];
        stored.iter().zip(record).fold(0, |difference, (a, b)| difference | (a ^ b)) == 0
    }

    #[inline(always)]
    fn find_or_add(&mut self, record: &[u64]) -> MonomialId {
        let mut slot = self.first_slot(record[0]);
        loop {
            let id = self.slots[slot];
            if id == VACANT {
                self.slots[slot] = (self.records.len() / record.len()) as MonomialId;
                self.records.extend_from_slice(record);
                return self.slots[slot];
            }
            if self.holds(id, record) {
                return id;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    pub fn insert(&mut self, monomial: &Monomial) -> MonomialId {
        self.reserve(1);
        let mut short = [hash(monomial); 8];
        if let Some(record) = short.get_mut(..self.stride) {
            record[1..].copy_from_slice(monomial);
            return self.find_or_add(record);
        }
        self.find_or_add(&[&short[..1], monomial].concat())
    }

    /// Inserts the monomials of another table that come after those in `ids`, and appends their numbers in this one.
    pub fn absorb(&mut self, other: &Table, ids: &mut Vec<MonomialId>) {
        let (one, rest): (_, Vec<_>) = (vec![0; self.stride - 1], (ids.len() as u32..other.len() as u32).collect());
        rest.chunks(ABSORBED_AT_ONCE).for_each(|part| self.insert_products(&one, other, part, ids));
    }

    /// Inserts the products of one monomial with monomials of another table, and appends their numbers. The caller
    /// watches for overflow.
    pub fn insert_products(&mut self, factor: &Monomial, source: &Table, ids: &[MonomialId], products: &mut Vec<u32>) {
        work::spend(4 + ids.len() / 2);
        self.reserve(ids.len());
        // With a constant length the loops over words unroll.
        match self.stride {
            2 => self.products(factor, source, ids, products, &mut [0; 2]),
            3 => self.products(factor, source, ids, products, &mut [0; 3]),
            4 => self.products(factor, source, ids, products, &mut [0; 4]),
            5 => self.products(factor, source, ids, products, &mut [0; 5]),
            6 => self.products(factor, source, ids, products, &mut [0; 6]),
            stride => self.products(factor, source, ids, products, &mut vec![0; stride]),
        }
    }

    #[inline(always)]
    fn products(
        &mut self,
        factor: &Monomial,
        source: &Table,
        ids: &[MonomialId],
        products: &mut Vec<MonomialId>,
        record: &mut [u64],
    ) {
        let (stride, factor_hash, start) = (record.len(), hash(factor), products.len());
        let factor = &factor[..stride - 1];
        // Guesses take no branch, so that the processor waits for many slots at once.
        let guess = |&id: &MonomialId| {
            self.slots[self.first_slot(source.records[id as usize * stride].wrapping_add(factor_hash))]
        };
        products.extend(ids.iter().map(guess));
        for (product, &id) in products[start..].iter_mut().zip(ids) {
            let other = &source.records[id as usize * stride..][..stride];
            record[0] = other[0].wrapping_add(factor_hash);
            for word in 1..stride {
                record[word] = other[word] + factor[word - 1];
            }
            if *product == VACANT || !self.holds(*product, record) {
                *product = self.find_or_add(record);
            }
        }
    }
}
