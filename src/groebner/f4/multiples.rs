//! The monomials of a matrix's rows, each of which is a polynomial times a monomial.
//!
//! Rows with one factor share most of their products, so those are looked up in an array and hashed only once. Each
//! thread numbers its products in a table of its own, and only the distinct ones pass into the common table.

use std::ops::RangeInclusive;

use super::rows::{Row, Slabs};
use super::table::{MonomialId, Table, VACANT};
use crate::poly::{Monomial, Ring};
use crate::work;

/// Below this many entries a pass is quicker than waking a thread.
pub const PARALLEL_FROM_ENTRIES: usize = 30_000;
/// Shorter rows are expanded sooner than they are sorted by their factor.
const GROUP_FROM_LENGTH: usize = 24;
/// Rows that hold less than one in so many of the run's monomials seldom share enough products. They stay in the order
/// in which they were found, where neighbours meet the same part of the table.
const GROUP_FROM_ONE_IN: usize = 1024;
/// Each thread gets about this many portions of a wave, so that all finish together.
const PORTIONS: usize = 32;
/// The entries of a portion, which fills one slab, unless the wave or a factor has fewer or more.
const PORTION_ENTRIES: RangeInclusive<usize> = 4096..=1 << 20;

/// The monomials of all polynomials of a run.
pub struct Supports {
    pub ring: Ring,
    pub table: Table,
    pub polys: Vec<Vec<MonomialId>>,
}

impl Supports {
    pub fn lead(&self, poly: usize) -> &Monomial {
        self.table.monomial(self.polys[poly][0])
    }
}

/// A row that is yet to be expanded.
struct Request {
    number: u32,
    poly: u32,
    /// Of its factor.
    hash: u64,
}

/// What one thread needs for its share of the rows.
struct Share {
    table: Table,
    /// The number in the common table of each monomial in this one. Unused in the first share, whose table that is.
    common: Vec<MonomialId>,
    /// The slabs that it has filled, each after its number.
    slabs: Vec<(usize, Vec<MonomialId>)>,
    /// For each monomial of the run, its product with the present factor.
    products: Vec<MonomialId>,
}

pub struct Multiples<'a> {
    supports: &'a Supports,
    /// The factor of each row so far.
    factors: Vec<u64>,
    rows: Vec<Row>,
    requests: Vec<Request>,
    slab_count: usize,
    entries: usize,
    shares: Vec<Share>,
}

impl<'a> Multiples<'a> {
    pub fn new(supports: &'a Supports) -> Multiples<'a> {
        let shares = vec![Share::new(&supports.ring)];
        Multiples { supports, factors: vec![], rows: vec![], requests: vec![], slab_count: 0, entries: 0, shares }
    }

    /// The monomials of the rows expanded so far.
    pub fn table(&self) -> &Table {
        &self.shares[0].table
    }

    pub fn insert(&mut self, monomial: &Monomial) -> MonomialId {
        self.shares[0].table.insert(monomial)
    }

    /// Asks for the multiple of a polynomial that leads with this monomial, and returns the number of that row.
    pub fn request(&mut self, poly: usize, lead: MonomialId) -> u32 {
        let (support, number) = (&self.supports.polys[poly], self.rows.len() as u32);
        let words = self.shares[0].table.monomial(lead).iter().zip(self.supports.lead(poly));
        self.factors.extend(words.map(|(multiple, divisor)| multiple - divisor));
        let hash = self.table().hash(lead).wrapping_sub(self.supports.table.hash(support[0]));
        self.requests.push(Request { number, poly: poly as u32, hash });
        self.rows.push(Row { poly, len: support.len() as u32, ..Row::default() });
        number
    }

    /// Expands the rows that were asked for. The caller watches for overflow.
    pub fn expand(&mut self) {
        let (supports, mut requests) = (self.supports, std::mem::take(&mut self.requests));
        let entries: usize = requests.iter().map(|request| self.rows[request.number as usize].len as usize).sum();
        self.entries += entries;
        if entries >= GROUP_FROM_LENGTH.max(supports.table.len() / GROUP_FROM_ONE_IN) * requests.len() {
            work::sort_by(&mut requests, |a, b| a.hash.cmp(&b.hash));
        }
        let threads = if entries < PARALLEL_FROM_ENTRIES { 1 } else { work::threads() };
        if self.shares.len() < threads {
            self.shares.resize_with(threads, || Share::new(&supports.ring));
        }
        let size = (entries / (PORTIONS * threads)).clamp(*PORTION_ENTRIES.start(), *PORTION_ENTRIES.end());
        let (words, mut rest) = (supports.ring.words(), &requests[..]);
        let portions = std::iter::from_fn(|| {
            let (count, entries) = place(rest, &mut self.rows, self.slab_count, size);
            let portion = rest.split_off(..count).filter(|_| count > 0)?;
            self.slab_count += 1;
            Some((self.slab_count - 1, entries, portion))
        });
        let factor = |request: &Request| &self.factors[request.number as usize * words..][..words];
        work::share_out(&mut self.shares[..threads], portions, |share, (number, entries, portion)| {
            let mut slab = Vec::with_capacity(entries);
            for group in portion.chunk_by(|a, b| a.hash == b.hash && factor(a) == factor(b)) {
                share.expand(supports, factor(&group[0]), group, &mut slab);
            }
            share.slabs.push((number, slab));
        });
        let (first, others) = self.shares.split_first_mut().expect("there is a share");
        others.iter_mut().for_each(|share| first.table.absorb(&share.table, &mut share.common));
    }

    /// The rows by their numbers, given the column of each monomial of the table.
    pub fn into_rows(mut self, position: &[u32]) -> (Vec<Row>, Slabs) {
        let mut slabs = vec![(vec![], position); self.slab_count];
        for (index, Share { common, slabs: own, .. }) in self.shares.iter_mut().enumerate() {
            common.iter_mut().for_each(|id| *id = position[*id as usize]);
            let position = if index == 0 { position } else { common };
            own.drain(..).for_each(|(number, slab)| slabs[number] = (slab, position));
        }
        let slabs = work::parallel_map_if(self.entries >= PARALLEL_FROM_ENTRIES, slabs, |(mut slab, position)| {
            work::spend(slab.len() / 16);
            slab.iter_mut().for_each(|column| *column = position[*column as usize]);
            slab
        });
        (self.rows, Slabs(slabs))
    }
}

/// Gives the first requests their places in a slab of about this size, keeping those with one factor together. Returns
/// how many they are, and their entries.
fn place(requests: &[Request], rows: &mut [Row], slab: usize, size: usize) -> (usize, usize) {
    let (mut count, mut entries) = (0, 0);
    while let Some(request) = requests.get(count)
        && (entries < size || entries < 4 * PORTION_ENTRIES.end() && request.hash == requests[count - 1].hash)
    {
        let row = &mut rows[request.number as usize];
        (row.slab, row.start) = (slab as u32, entries as u32);
        (count, entries) = (count + 1, entries + row.len as usize);
    }
    (count, entries)
}

impl Share {
    fn new(ring: &Ring) -> Share {
        Share { table: Table::new(ring), common: vec![], slabs: vec![], products: vec![] }
    }

    fn expand(&mut self, supports: &Supports, factor: &Monomial, group: &[Request], slab: &mut Vec<MonomialId>) {
        let polys = group.iter().map(|request| &supports.polys[request.poly as usize]);
        // Clearing the array must cost less than it saves.
        if 16 * polys.clone().skip(1).map(Vec::len).sum::<usize>() <= supports.table.len() {
            return polys.for_each(|support| self.table.insert_products(factor, &supports.table, support, slab));
        }
        self.products.clear();
        self.products.resize(supports.table.len(), VACANT);
        let (products, mut missing, mut found) = (&mut self.products[..], vec![], vec![]);
        for support in polys {
            work::spend(support.len() / 8);
            missing.extend(support.iter().filter(|&&id| products[id as usize] == VACANT));
            self.table.insert_products(factor, &supports.table, &missing, &mut found);
            missing.drain(..).zip(found.drain(..)).for_each(|(id, product)| products[id as usize] = product);
            slab.extend(support.iter().map(|&id| products[id as usize]));
        }
    }
}
