//! The monomials of a matrix's rows, each of which is a polynomial times a monomial.
//!
//! Rows with one factor share most of their products, so those are looked up in an array and hashed only once. Each
//! thread numbers its products in a table of its own, and only the distinct ones pass into the common table.

use super::table::{MonomialId, Table, VACANT};
use crate::poly::{Monomial, Ring};
use crate::work;

/// Below this many entries a pass is quicker than waking a thread.
pub const PARALLEL_FROM_ENTRIES: usize = 30_000;
/// Shorter rows are expanded sooner than they are sorted by their factor.
const GROUP_FROM_LENGTH: usize = 24;

/// Each thread gets about this many portions of a wave, so that all finish together.
const PORTIONS: usize = 32;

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

/// A row only lists columns: its coefficients are those of its polynomial.
#[derive(Clone, Default)]
pub struct Row {
    pub poly: usize,
    pub columns: Vec<u32>,
}

/// A row that is yet to be expanded.
struct Request {
    number: usize,
    poly: usize,
    /// Of its factor.
    hash: u64,
}

/// One thread's share of the rows.
struct Share {
    table: Table,
    /// The number in the common table of each monomial in this one. Unused in the first share, whose table that is.
    common: Vec<MonomialId>,
    /// Each with its number.
    rows: Vec<(usize, Row)>,
    /// For each monomial of the run, its product with the present factor.
    products: Vec<MonomialId>,
}

pub struct Multiples<'a> {
    supports: &'a Supports,
    /// The factor of each row so far.
    factors: Vec<u64>,
    requests: Vec<Request>,
    count: usize,
    entries: usize,
    shares: Vec<Share>,
}

impl<'a> Multiples<'a> {
    pub fn new(supports: &'a Supports) -> Multiples<'a> {
        let shares = vec![Share::new(&supports.ring)];
        Multiples { supports, factors: vec![], requests: vec![], count: 0, entries: 0, shares }
    }

    /// The monomials of the rows expanded so far.
    pub fn table(&self) -> &Table {
        &self.shares[0].table
    }

    pub fn insert(&mut self, monomial: &Monomial) -> MonomialId {
        self.shares[0].table.insert(monomial)
    }

    /// Asks for the multiple of a polynomial that leads with this monomial, and returns the number of that row.
    pub fn request(&mut self, poly: usize, lead: MonomialId) -> usize {
        let words = self.shares[0].table.monomial(lead).iter().zip(self.supports.lead(poly));
        self.factors.extend(words.map(|(multiple, divisor)| multiple - divisor));
        let hash = self.table().hash(lead).wrapping_sub(self.supports.table.hash(self.supports.polys[poly][0]));
        self.requests.push(Request { number: self.count, poly, hash });
        self.count += 1;
        self.count - 1
    }

    /// Expands the rows that were asked for. The caller watches for overflow.
    pub fn expand(&mut self) {
        let (supports, mut requests) = (self.supports, std::mem::take(&mut self.requests));
        let entries: usize = requests.iter().map(|request| supports.polys[request.poly].len()).sum();
        self.entries += entries;
        if entries >= GROUP_FROM_LENGTH * requests.len() {
            requests.sort_unstable_by_key(|request| request.hash);
        }
        let threads = if entries < PARALLEL_FROM_ENTRIES { 1 } else { work::threads() };
        if self.shares.len() < threads {
            self.shares.resize_with(threads, || Share::new(&supports.ring));
        }
        let words = supports.ring.words();
        let factor = |request: &Request| &self.factors[request.number * words..][..words];
        let groups: Vec<&[Request]> = requests.chunk_by(|a, b| a.hash == b.hash && factor(a) == factor(b)).collect();
        let portions = groups.chunks(groups.len() / (PORTIONS * threads) + 1);
        work::share_out(&mut self.shares[..threads], portions, |share, portion| {
            portion.iter().for_each(|group| share.expand(supports, factor(&group[0]), group))
        });
        let (first, others) = self.shares.split_first_mut().expect("there is a share");
        for Share { table, common, .. } in others {
            work::spend(table.len() - common.len());
            common.extend((common.len()..table.len()).map(|id| first.table.insert(table.monomial(id as MonomialId))));
        }
    }

    /// The rows by their numbers, given the column of each monomial of the table.
    pub fn into_rows(mut self, position: &[u32]) -> Vec<Row> {
        for (index, share) in self.shares.iter_mut().enumerate() {
            share.common.iter_mut().for_each(|id| *id = position[*id as usize]);
            let position = if index == 0 { position } else { &share.common };
            let at_once = (PARALLEL_FROM_ENTRIES * self.count / self.entries.max(1)).max(1);
            work::parallel_map(share.rows.chunks_mut(at_once).collect(), |rows| {
                for (_, row) in rows {
                    work::spend(row.columns.len() / 16);
                    row.columns.iter_mut().for_each(|column| *column = position[*column as usize]);
                }
            });
        }
        let mut rows = vec![Row::default(); self.count];
        self.shares.into_iter().flat_map(|share| share.rows).for_each(|(number, row)| rows[number] = row);
        rows
    }
}

impl Share {
    fn new(ring: &Ring) -> Share {
        Share { table: Table::new(ring), common: vec![], rows: vec![], products: vec![] }
    }

    fn expand(&mut self, supports: &Supports, factor: &Monomial, group: &[Request]) {
        let repeats: usize = group[1..].iter().map(|request| supports.polys[request.poly].len()).sum();
        // Clearing the array must cost less than it saves.
        let remembers = 16 * repeats > supports.table.len();
        if remembers {
            self.products.clear();
            self.products.resize(supports.table.len(), VACANT);
        }
        for &Request { number, poly, .. } in group {
            let (support, products) = (&supports.polys[poly], &mut self.products);
            let columns = if remembers {
                work::spend(support.len() / 8);
                let missing: Vec<_> = support.iter().copied().filter(|&id| products[id as usize] == VACANT).collect();
                let found = self.table.insert_products(factor, &supports.table, &missing);
                missing.iter().zip(found).for_each(|(&id, product)| products[id as usize] = product);
                support.iter().map(|&id| products[id as usize]).collect()
            } else {
                self.table.insert_products(factor, &supports.table, support)
            };
            self.rows.push((number, Row { poly, columns }));
        }
    }
}
