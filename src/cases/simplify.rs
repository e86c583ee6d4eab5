//! Rewrites a condition as a person would put it, without changing the set that it describes.
//!
//! Each region is widened by dropping every equation and inequation that it can lose while staying inside the set.
//! Regions that the others then cover are dropped, and regions that differ in one inequation are joined. Every step
//! is proved before it is taken. One whose proof would be too costly is left out, which only leaves more to read.

use super::{Condition, Region, Stratum};
use crate::groebner::{Task, normal_form};
use crate::poly::{Poly, Ring, factor};
use crate::work;

/// The effort allowed for one proof: about a millisecond.
const PROOF_EFFORT: u64 = 120_000;
/// After this many proofs have been given up, a condition is left as it stands.
const FAILURES_ALLOWED: usize = 4;

impl Condition {
    /// The same set, with factored conditions of which none follows from the others.
    pub fn simplified(&self, ring: &Ring) -> Condition {
        let strata = self.regions.iter().flat_map(|region| Stratum::everywhere(ring).within(region));
        simplify(ring, strata.map(|stratum| stratum.region()).collect())
    }
}

/// The inequations of each region are irreducible, except perhaps those of its last clause.
pub(super) fn simplify(ring: &Ring, mut regions: Vec<Region>) -> Condition {
    let mut prover = Prover { ring, failures: 0 };
    for region in &mut regions {
        if let Some(hole) = region.nonzero.pop_if(|clause| clause.len() == 1) {
            region.nonzero.extend(factor(&hole[0]).factors.into_iter().map(|(n, _)| vec![n]));
        }
        prover.drop_generated(&mut region.zero);
        region.nonzero.iter_mut().for_each(|clause| prover.drop_generated(clause));
    }
    regions.sort_by_key(|region| region.zero.len());
    let mut index = 0;
    while index < regions.len() {
        let region = regions.remove(index);
        if index == 0 || !prover.is_covered(View::of(&region), &regions[..index]) {
            let widened = prover.widen(region, &regions);
            regions.insert(index, widened);
            index += 1;
        }
    }
    for index in (0..regions.len().saturating_sub(1)).rev() {
        let region = regions.remove(index);
        if regions.is_empty() || !prover.is_covered(View::of(&region), &regions) {
            regions.insert(index, region);
        }
    }
    regions.iter_mut().for_each(sort_for_reading);
    Condition { regions: joined(regions) }
}

fn size(f: &Poly) -> (u32, usize) {
    (f.total_degree(), f.len())
}

fn sort_for_reading(region: &mut Region) {
    let order =
        |f: &Poly, g: &Poly| f.total_degree().cmp(&g.total_degree()).then(f.support().cmp(&g.support())).then(f.cmp(g));
    region.zero.sort_by(order);
    region.nonzero.iter_mut().for_each(|clause| clause.sort_by(order));
    region.nonzero.sort_by(|a, b| a.len().cmp(&b.len()).then_with(|| order(&a[0], &b[0])));
}

/// (R and f ≠ 0) or (R and g ≠ 0) becomes R and (f ≠ 0 or g ≠ 0).
fn joined(regions: Vec<Region>) -> Vec<Region> {
    let mut result: Vec<Region> = vec![];
    for region in regions {
        let only_in = |a: &Region, b: &Region| {
            let mut own = (0..a.nonzero.len()).filter(|&index| !b.nonzero.contains(&a.nonzero[index]));
            own.next().filter(|_| own.next().is_none())
        };
        let mut alike = result.iter_mut().filter(|other| other.zero == region.zero);
        match alike.find_map(|other| Some((only_in(other, &region)?, only_in(&region, other)?, other))) {
            Some((theirs, mine, other)) => {
                let new: Vec<Poly> =
                    region.nonzero[mine].iter().filter(|f| !other.nonzero[theirs].contains(f)).cloned().collect();
                other.nonzero[theirs].extend(new);
                sort_for_reading(other);
            }
            None => result.push(region),
        }
    }
    result
}

/// A region that is only tried, and so borrows its polynomials.
struct View<'a> {
    zero: Vec<&'a Poly>,
    nonzero: Vec<&'a [Poly]>,
}

impl View<'_> {
    fn of(region: &Region) -> View<'_> {
        View { zero: region.zero.iter().collect(), nonzero: region.nonzero.iter().map(Vec::as_slice).collect() }
    }
}

struct Prover<'a> {
    ring: &'a Ring,
    failures: usize,
}

impl Prover<'_> {
    fn attempt<T>(&mut self, job: impl FnOnce() -> T) -> Option<T> {
        let result = (self.failures < FAILURES_ALLOWED).then(|| work::attempt(PROOF_EFFORT, job))?;
        self.failures += usize::from(result.is_none());
        result
    }

    /// Drops the polynomials that lie in the ideal of smaller ones.
    fn drop_generated(&mut self, polys: &mut Vec<Poly>) {
        polys.sort_by_key(size);
        let (ring, mut basis, mut settled, mut index) = (self.ring, vec![], 0, 2);
        while index < polys.len() {
            if polys[index].total_degree() > 1 && settled < index {
                let task = Task { known: &basis, ..Task::new(ring, &polys[settled..index]) };
                let Some(larger) = self.attempt(|| task.run()) else { return };
                (basis, settled) = (larger, index);
            }
            let Some(is_generated) = self.attempt(|| normal_form(&polys[index], &basis).0.is_zero()) else { return };
            if is_generated {
                polys.remove(index);
            } else {
                index += 1;
            }
        }
    }

    fn widen(&mut self, mut region: Region, others: &[Region]) -> Region {
        region.nonzero.sort_by_key(|clause| clause.iter().map(size).max());
        self.drop_clauses(&mut region, others);
        self.drop_equations(&mut region, others);
        self.drop_alternatives(&mut region);
        region
    }

    fn drop_clauses(&mut self, region: &mut Region, others: &[Region]) {
        for index in (0..region.nonzero.len()).rev() {
            // Distinct irreducible polynomials never imply each other.
            if region.zero.is_empty() && others.is_empty() && region.nonzero.iter().all(|clause| clause.len() == 1) {
                return;
            }
            let mut gained = View::of(region);
            gained.zero.extend(gained.nonzero.remove(index));
            if self.is_covered(gained, others) {
                region.nonzero.remove(index);
            }
        }
    }

    fn drop_equations(&mut self, region: &mut Region, others: &[Region]) {
        // Alone, an irreducible equation or a set of linear ones is needed as it stands.
        if others.is_empty() && region.zero.iter().filter(|f| f.total_degree() > 1).count() <= 1 {
            return;
        }
        for index in (0..region.zero.len()).rev() {
            let mut gained = View::of(region);
            let equation = gained.zero.remove(index);
            gained.nonzero.push(std::slice::from_ref(equation));
            if !frees_a_variable(equation, &gained.zero, others) && self.is_covered(gained, others) {
                region.zero.remove(index);
            }
        }
    }

    fn drop_alternatives(&mut self, region: &mut Region) {
        for clause in (0..region.nonzero.len()).rev() {
            for index in (0..region.nonzero[clause].len()).rev() {
                let (mut lost, all) = (View::of(region), &region.nonzero[clause]);
                lost.nonzero[clause] = &all[index..=index];
                lost.zero.extend(all[..index].iter().chain(&all[index + 1..]));
                if all.len() > 1 && self.is_covered(lost, &[]) {
                    region.nonzero[clause].remove(index);
                }
            }
        }
    }

    /// True only if it is proved that the others cover the region.
    fn is_covered(&mut self, region: View, others: &[Region]) -> bool {
        let ring = self.ring;
        self.attempt(|| {
            let (single, multiple): (Vec<_>, Vec<_>) = region.nonzero.into_iter().partition(|clause| clause.len() == 1);
            let open = Stratum::everywhere(ring).avoiding(single.into_iter().flatten());
            let (zero, others): (Vec<Poly>, Vec<&Region>) =
                (region.zero.into_iter().cloned().collect(), others.iter().collect());
            open.with_zeros(&zero).iter().all(|part| covers(&others, part, &multiple))
        }) == Some(true)
    }
}

/// Whether a variable that only this equation binds is bound in all the other regions. Then they cannot cover the line
/// on which it runs free.
fn frees_a_variable(equation: &Poly, rest: &[&Poly], others: &[Region]) -> bool {
    let binds = |f: &Poly, variable: usize| {
        let (ring, lead) = (f.ring(), f.leading_monomial());
        ring.degree(lead) > 0 && ring.exponent(lead, variable) == ring.degree(lead)
    };
    equation.support().into_iter().any(|variable| {
        binds(equation, variable)
            && rest.iter().all(|f| f.degree_in(variable) == 0)
            && others.iter().all(|other| other.zero.iter().any(|f| binds(f, variable)))
    })
}

/// Whether the regions cover the points of the stratum that satisfy the clauses. Follows generic points: some region
/// must hold there, and then the others must cover that region's holes.
fn covers(regions: &[&Region], stratum: &Stratum, clauses: &[&[Poly]]) -> bool {
    let vanishes = |f: &Poly| stratum.reduce(f).is_zero();
    if clauses.iter().any(|clause| clause.iter().all(vanishes)) {
        return true;
    }
    let Some(index) = regions.iter().position(|region| region.holds(&vanishes)) else {
        return clauses.iter().any(|clause| clause.iter().all(|f| stratum.always_zero(f)));
    };
    let others = [&regions[..index], &regions[index + 1..]].concat();
    regions[index].nonzero.iter().all(|hole| stratum.with_zeros(hole).iter().all(|part| covers(&others, part, clauses)))
}
