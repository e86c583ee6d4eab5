//! The pairs that a basis computation has yet to reduce.
//!
//! Useless pairs are dropped by the criteria of Gebauer and Möller ("On an installation of Buchberger's algorithm").
//! The rest are handed out by their sugar (Giovini, Mora, Niesi, Robbiano and Traverso, "One sugar cube, please"), or
//! by degree where the order is graded.

use crate::poly::{Monomial, Order, Ring};
use crate::work;

const GUARDS: u64 = 0x8000_8000_8000_8000;
/// Fewer tests for divisibility are done sooner than a thread wakes.
const PARALLEL_FROM_TESTS: usize = 20_000;
/// The pairs or elements that a thread takes together.
const AT_ONCE: usize = 256;

/// Two elements, by the order in which they were inserted.
#[derive(Clone, Copy)]
pub struct Pair {
    pub first: usize,
    pub second: usize,
    pub sugar: u32,
}

/// Pairs, and their lcms in step with them.
type WithLcms = (Vec<Pair>, Vec<u64>);

pub struct PairSet {
    ring: Ring,
    /// A lex ring packs exponents alone, so that an lcm takes a few operations a word.
    plain: Ring,
    leads: Vec<u64>,
    /// How far each element's sugar lies above the degree of its leading monomial.
    excess: Vec<u32>,
    graded: bool,
    minimal: Vec<usize>,
    pairs: Vec<Pair>,
    /// In step with `pairs`.
    lcms: Vec<u64>,
}

#[inline]
fn fieldwise_max(a: u64, b: u64) -> u64 {
    let a_wins = (((a | GUARDS) - b) & GUARDS) >> 15;
    b ^ ((a ^ b) & (a_wins * 0xffff))
}

fn degree(plain: &[u64]) -> u32 {
    let halves = |word: &u64| (word & 0xffff_0000_ffff) + (word >> 16 & 0xffff_0000_ffff);
    let sum: u64 = plain.iter().map(halves).sum();
    (sum >> 32) as u32 + sum as u32
}

impl PairSet {
    pub fn new(ring: &Ring) -> PairSet {
        PairSet {
            ring: ring.clone(),
            plain: Ring::new(ring.variables(), Order::Lex).graded_by(ring.grading()),
            leads: vec![],
            excess: vec![],
            graded: ring.is_graded(),
            minimal: vec![],
            pairs: vec![],
            lcms: vec![],
        }
    }

    /// The elements whose leading monomial no later one divides.
    pub fn minimal(&self) -> &[usize] {
        &self.minimal
    }

    fn lead(&self, element: usize) -> &[u64] {
        &self.leads[element * self.plain.words()..][..self.plain.words()]
    }

    /// Records an element that needs no pairs with those before it, because together they form a basis.
    pub fn insert_settled(&mut self, lead: &Monomial, sugar: u32) {
        let (element, start) = (self.excess.len(), self.leads.len());
        self.leads.resize(start + self.plain.words(), 0);
        self.plain.pack(|variable| self.ring.exponent(lead, variable), &mut self.leads[start..]);
        self.excess.push(if self.graded { 0 } else { sugar.saturating_sub(self.ring.grade(lead)) });
        self.minimal.push(element);
    }

    /// Records an element whose leading monomial no earlier one divides.
    pub fn insert(&mut self, lead: &Monomial, sugar: u32) {
        self.insert_settled(lead, sugar);
        let new = self.minimal.pop().expect("it was just pushed");
        work::spend(self.pairs.len() / 4);
        self.extract(|set, pair, lcm| set.is_chained(pair, lcm, set.lead(new)));
        let (pairs, lcms) = self.pairs_with(new, &self.minimal);
        self.pairs.extend(pairs);
        self.lcms.extend(lcms);
        let mut minimal = std::mem::take(&mut self.minimal);
        minimal.retain(|&old| !self.plain.divides(self.lead(new), self.lead(old)));
        minimal.push(new);
        self.minimal = minimal;
    }

    /// As [`PairSet::insert`] for each in turn, but for the order of the pairs. The criteria read only leading
    /// monomials, so threads can share the work.
    pub fn insert_all<'a>(&mut self, leads: impl Iterator<Item = &'a Monomial>, sugar: u32) {
        let (first, known) = (self.excess.len(), self.minimal.len());
        leads.for_each(|lead| self.insert_settled(lead, sugar));
        let (end, words) = (self.excess.len(), self.plain.words());
        let is_large = (end - first) * (self.minimal.len() + self.pairs.len()) >= PARALLEL_FROM_TESTS;
        let superseded_by = work::parallel_map_if(is_large, self.minimal.chunks(AT_ONCE).collect(), |olds| {
            work::spend(olds.len() * (end - first) / 4);
            let divides = |new: usize, old: usize| self.plain.divides(self.lead(new), self.lead(old));
            let successor = |&old: &usize| (first.max(old + 1)..end).find(|&new| divides(new, old)).unwrap_or(end);
            olds.iter().map(successor).collect::<Vec<_>>()
        });
        let with_successors: Vec<_> = self.minimal.iter().copied().zip(superseded_by.concat()).collect();
        let olds = self.pairs.chunks(AT_ONCE).zip(self.lcms.chunks(AT_ONCE * words)).collect();
        let mut kept = work::parallel_map_if(is_large, olds, |(pairs, lcms)| self.unchained(pairs, lcms, first));
        kept.extend(work::parallel_map_if(is_large, (first..end).collect(), |new| {
            let earlier = with_successors[..known + new - first].iter();
            let partners: Vec<usize> = earlier.filter(|entry| entry.1 >= new).map(|entry| entry.0).collect();
            let (pairs, lcms) = self.pairs_with(new, &partners);
            self.unchained(&pairs, &lcms, new + 1)
        }));
        self.pairs = kept.iter().flat_map(|(pairs, _)| pairs).copied().collect();
        self.lcms = kept.iter().flat_map(|(_, lcms)| lcms).copied().collect();
        self.minimal = with_successors.into_iter().filter(|entry| entry.1 == end).map(|entry| entry.0).collect();
    }

    /// Whether the pairs of both its elements with the one that has this leading monomial make a pair needless.
    #[inline]
    fn is_chained(&self, pair: &Pair, lcm: &[u64], lead: &[u64]) -> bool {
        let same_lcm = |old| self.lead(old).iter().zip(lead).zip(lcm).all(|((&a, &b), &c)| fieldwise_max(a, b) == c);
        self.plain.divides(lead, lcm) && !same_lcm(pair.first) && !same_lcm(pair.second)
    }

    /// The pairs that no element from `first` on makes needless.
    fn unchained(&self, pairs: &[Pair], lcms: &[u64], first: usize) -> WithLcms {
        let (words, mut kept) = (self.plain.words(), WithLcms::default());
        let leads = self.leads[first * words..].chunks_exact(words);
        work::spend(pairs.len() * leads.len() / 4);
        for (pair, lcm) in pairs.iter().zip(lcms.chunks_exact(words)) {
            if !leads.clone().any(|lead| self.is_chained(pair, lcm, lead)) {
                kept.0.push(*pair);
                kept.1.extend_from_slice(lcm);
            }
        }
        kept
    }

    /// The pairs of a new element that its other pairs do not make needless.
    fn pairs_with(&self, new: usize, partners: &[usize]) -> WithLcms {
        work::spend(4 * partners.len());
        let (words, lead) = (self.plain.words(), self.lead(new));
        let mut lcms = Vec::with_capacity(words * partners.len());
        let mut candidates = Vec::with_capacity(partners.len());
        for (index, &old) in partners.iter().enumerate() {
            lcms.extend(self.lead(old).iter().zip(lead).map(|(&a, &b)| fieldwise_max(a, b)));
            let lcm_degree = degree(&lcms[index * words..]);
            let shares_a_variable = lcm_degree != degree(self.lead(old)) + degree(lead);
            candidates.push((lcm_degree, shares_a_variable, self.excess[old].max(self.excess[new]), index));
        }
        // The few lcms of the lowest degree divide most others, which so need no sorting.
        let lcm = |index: usize| &lcms[index * words..][..words];
        let (mut lowest, mut kept, mut found) = (vec![], vec![], WithLcms::default());
        while let Some(least) = candidates.iter().map(|candidate| candidate.0).min() {
            lowest.extend(candidates.iter().copied().filter(|candidate| candidate.0 == least));
            // Of equal lcms a coprime pair comes first, and so removes the others.
            lowest.sort_unstable();
            kept.clear();
            for (_, shares_a_variable, excess, index) in lowest.drain(..) {
                if kept.contains(&lcm(index)) {
                    continue;
                }
                kept.push(lcm(index));
                if shares_a_variable {
                    let sugar = self.plain.grade(lcm(index)) + excess;
                    found.0.push(Pair { first: partners[index], second: new, sugar });
                    found.1.extend_from_slice(lcm(index));
                }
            }
            candidates.retain(|candidate| !kept.iter().any(|smaller| self.plain.divides(smaller, lcm(candidate.3))));
        }
        found
    }

    fn extract(&mut self, chosen: impl Fn(&PairSet, &Pair, &[u64]) -> bool) -> Vec<Pair> {
        let (words, mut taken, mut index) = (self.plain.words(), vec![], 0);
        while index < self.pairs.len() {
            if chosen(self, &self.pairs[index], &self.lcms[index * words..][..words]) {
                taken.push(self.pairs.swap_remove(index));
                let last = self.pairs.len() * words;
                self.lcms.copy_within(last.., index * words);
                self.lcms.truncate(last);
            } else {
                index += 1;
            }
        }
        taken
    }

    pub fn lowest_sugar(&self) -> Option<u32> {
        self.pairs.iter().map(|pair| pair.sugar).min()
    }

    /// Removes all pairs of this sugar.
    pub fn take_all(&mut self, sugar: u32) -> Vec<Pair> {
        self.extract(|_, pair, _| pair.sugar == sugar)
    }

    /// Removes the pair of this sugar that has the smallest lcm.
    pub fn take_one(&mut self, sugar: u32) -> Option<Pair> {
        work::spend(self.pairs.len());
        let (mut best, mut smallest, mut lcm) = (None, vec![0; self.ring.words()], vec![0; self.ring.words()]);
        let with_lcms = self.pairs.iter().zip(self.lcms.chunks_exact(self.plain.words()));
        for (pair, plain) in with_lcms.filter(|(pair, _)| pair.sugar == sugar) {
            self.ring.pack(|variable| self.plain.exponent(plain, variable), &mut lcm);
            if best.is_none() || self.ring.compare(&lcm, &smallest).is_lt() {
                best = Some(*pair);
                std::mem::swap(&mut smallest, &mut lcm);
            }
        }
        let best = best?;
        self.extract(|_, pair, _| (pair.first, pair.second) == (best.first, best.second)).pop()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inserting_together_leaves_the_pairs_of_inserting_in_turn() {
        let mut rng = fastrand::Rng::with_seed(1);
        let contents = |set: &PairSet| {
            let with_lcms = set.pairs.iter().zip(set.lcms.chunks(set.plain.words()));
            let mut pairs: Vec<_> = with_lcms.map(|(p, lcm)| (p.first, p.second, p.sugar, lcm.to_vec())).collect();
            pairs.sort();
            (pairs, set.minimal.clone())
        };
        for round in 0..12 {
            let ring = Ring::new(3 + round / 2, [Order::Lex, Order::Grevlex][round % 2]);
            let (mut in_turn, mut together, mut earlier) = (PairSet::new(&ring), PairSet::new(&ring), vec![]);
            for sugar in 60..64 {
                let start = earlier.len();
                for _ in 0..200 {
                    let lead = ring.monomial(&(0..ring.variables()).map(|_| rng.u32(..8)).collect::<Vec<_>>());
                    if !earlier.iter().any(|old: &Vec<u64>| ring.divides(old, &lead)) {
                        in_turn.insert(&lead, sugar);
                        earlier.push(lead);
                    }
                }
                let limits = work::Limits { threads: Some(1 + round % 3), ..Default::default() };
                let insert = || together.insert_all(earlier[start..].iter().map(Vec::as_slice), sugar);
                work::Context::default().run(limits, insert).unwrap();
                assert_eq!(contents(&together), contents(&in_turn));
            }
        }
    }
}
