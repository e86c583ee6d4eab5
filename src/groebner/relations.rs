//! The relations among polynomials modulo a zero-dimensional ideal: changes of order, and minimal polynomials.
//!
//! The quotient is a vector space of finite dimension, so the relations are found by linear algebra, one monomial at a
//! time (Faugère, Gianni, Lazard and Mora, "Efficient computation of zero-dimensional Gröbner bases by change of
//! ordering"). Over Q they are lifted from primes, of which the first eight must agree on the
//! monomials; so the result is probable.

use std::array::from_fn;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::sync::OnceLock;

use super::f4::{Batch, Images};
use super::lifting::{Source, next_batch};
use super::normal_form;
use crate::arith::{Int, PrimeField, primes_for};
use crate::poly::{Field, Order, Poly, Ring, factor};
use crate::work;

/// The normal form of a product: sparse entries, and their denominator.
type Column = (Vec<(usize, Int)>, Int);

/// Multiplication by some elements, on the standard monomials. Most columns are never needed, and so never computed.
struct Tables<'a> {
    basis: &'a [Poly],
    elements: &'a [Poly],
    standard: &'a [Poly],
    places: HashMap<&'a [u64], usize>,
    /// For each element, a column for each standard monomial.
    columns: Vec<Vec<OnceLock<Column>>>,
}

impl Tables<'_> {
    fn column(&self, element: usize, index: usize) -> &Column {
        self.columns[element][index].get_or_init(|| {
            let (form, denominator) = normal_form(&(&self.elements[element] * &self.standard[index]), self.basis);
            (form.terms().map(|(monomial, c)| (self.places[monomial], c.clone())).collect(), denominator)
        })
    }
}

/// The leading monomials of the relations, and the standard monomials. Both ascend.
type Staircase = (Vec<Poly>, Vec<Poly>);

/// The monomials that no leading monomial of a zero-dimensional basis divides, starting with 1.
pub fn standard_monomials(ring: &Ring, basis: &[Poly]) -> Vec<Poly> {
    let is_standard = |m: &Poly| !basis.iter().any(|g| ring.divides(g.leading_monomial(), m.leading_monomial()));
    (0..ring.variables()).fold(Some(Poly::one(ring)).into_iter().filter(is_standard).collect(), |found, variable| {
        let step = Poly::variable(ring, variable);
        let multiples = |m| std::iter::successors(Some(m), |m| Some(m * &step)).take_while(is_standard);
        found.into_iter().flat_map(multiples).collect()
    })
}

/// The reduced basis of the polynomials in `target` that vanish modulo a zero-dimensional Gröbner basis when the
/// elements are put for their variables.
pub fn relations(basis: &[Poly], elements: &[Poly], target: &Ring) -> Vec<Poly> {
    let standard = &standard_monomials(basis[0].ring(), basis);
    let places = standard.iter().map(Poly::leading_monomial).zip(0..).collect();
    let columns = vec![vec![OnceLock::new(); standard.len()]; elements.len()];
    let tables = Tables { basis, elements, standard, places, columns };
    if let Some(field) = target.field() {
        let (staircase, rows) = relations_modulo(field, &tables, target).expect("there are no denominators");
        return assemble(&staircase, rows);
    }
    let images = |batch: Batch| {
        let each = batch.fields.iter().map(|&field| relations_modulo(field, &tables, target));
        let (mut staircases, rows): (Vec<Staircase>, Vec<_>) = each.collect::<Option<Vec<_>>>()?.into_iter().unzip();
        staircases.dedup();
        let staircase = staircases.pop().filter(|_| staircases.is_empty())?;
        let side_by_side =
            |row: usize| (0..rows[0][row].len()).map(|term| from_fn(|lane| rows[lane][row][term])).collect();
        Some((staircase, (0..rows[0].len()).map(side_by_side).collect::<Images>()))
    };
    let mut primes = primes_for(&(basis, elements));
    loop {
        let batch = next_batch(&mut primes);
        let Some((staircase, first)) = images(batch) else { continue };
        let shapes = assemble(&staircase, first.iter().map(|row| vec![1; row.len()]).collect());
        let replay = |batch| images(batch).filter(|(other, _)| *other == staircase).map(|(_, images)| images);
        return Source { shapes, first: (batch, first), replay, is_parallel: false }.lift(primes);
    }
}

/// Each row has the coefficients of a leading monomial and of the standard monomials below it, falling.
fn assemble((leads, standard): &Staircase, rows: Vec<Vec<u32>>) -> Vec<Poly> {
    let relation = |(lead, row): (&Poly, Vec<u32>)| {
        let mut f = Poly::with_capacity(lead.ring(), row.len());
        let monomials = [lead].into_iter().chain(standard[..row.len() - 1].iter().rev());
        monomials.zip(row).for_each(|(monomial, c)| f.push(monomial.leading_monomial(), c.into()));
        f
    };
    leads.iter().zip(rows).map(relation).collect()
}

/// The monic relations, in rows for [`assemble`]. `None` if the prime divides a denominator.
fn relations_modulo(field: PrimeField, tables: &Tables, target: &Ring) -> Option<(Staircase, Vec<Vec<u32>>)> {
    let (size, square) = (tables.standard.len(), u64::from(field.modulus()).pow(2));
    // Sums stay below p², and a remainder is only taken when one is read.
    let add_multiple = |sum: &mut [u64], factor: u32, row: &[u32]| {
        work::spend(1 + row.len() / 16);
        for (sum, &x) in sum.iter_mut().zip(row) {
            let excess = (*sum + u64::from(factor) * u64::from(x)).wrapping_sub(square);
            *sum = excess.wrapping_add((excess as i64 >> 63) as u64 & square);
        }
    };
    let residues = |sums: &[u64]| sums.iter().map(|&sum| field.reduce(sum)).collect::<Vec<u32>>();
    let mut columns: HashMap<(usize, usize), Vec<u32>> = HashMap::new();
    let mut multiply = |variable: usize, vector: &[u32]| {
        let mut product = vec![0; size];
        for (index, &factor) in vector.iter().enumerate().filter(|entry| *entry.1 != 0) {
            let (entries, denominator) = tables.column(variable, index);
            if let ([(place, c)], true) = (&entries[..], denominator.is_one()) {
                add_multiple(&mut product[*place..], factor, &[field.embed(c)]);
                continue;
            }
            let column = match columns.entry((variable, index)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => {
                    let inverse = Field::inverse(field, Some(field.embed(denominator)).filter(|&d| d != 0)?);
                    let column = slot.insert(vec![0; size]);
                    entries.iter().for_each(|(place, c)| column[*place] = field.mul(field.embed(c), inverse));
                    column
                }
            };
            add_multiple(&mut product, factor, column);
        }
        Some(residues(&product))
    };
    // Each echelon row holds a vector, then the combination of standard monomials that gives it.
    let mut echelon: Vec<(usize, Vec<u32>)> = vec![];
    let mut vectors: Vec<Vec<u32>> = vec![];
    let (mut leads, mut standard, mut rows): (Vec<Poly>, Vec<Poly>, Vec<Vec<u32>>) = (vec![], vec![], vec![]);
    let mut waiting = BTreeMap::from([(Poly::one(target), None::<(usize, usize)>)]);
    while let Some((monomial, origin)) = waiting.pop_first() {
        if leads.iter().any(|lead| target.divides(lead.leading_monomial(), monomial.leading_monomial())) {
            continue;
        }
        let vector = match origin {
            Some((variable, parent)) => multiply(variable, &vectors[parent])?,
            None => (0..size).map(|place| u32::from(place == 0)).collect(),
        };
        let mut sums: Vec<u64> = vector.iter().map(|&entry| entry.into()).chain(vec![0; size]).collect();
        for (pivot, earlier) in &echelon {
            let factor = field.neg(field.reduce(sums[*pivot]));
            add_multiple(&mut sums[*pivot..], factor, &earlier[*pivot..]);
        }
        let mut row = residues(&sums);
        let Some(pivot) = row[..size].iter().position(|&entry| entry != 0) else {
            leads.push(monomial);
            rows.push([1].into_iter().chain(row[size..][..standard.len()].iter().rev().copied()).collect());
            continue;
        };
        row[size + standard.len()] = 1;
        let inverse = field.inverse(row[pivot]);
        echelon.push((pivot, row[..=size + standard.len()].iter().map(|&entry| field.mul(entry, inverse)).collect()));
        waiting.extend(
            (0..tables.elements.len()).map(|v| (&monomial * &Poly::variable(target, v), Some((v, standard.len())))),
        );
        vectors.push(vector);
        standard.push(monomial);
    }
    Some(((leads, standard), rows))
}

/// Whether the quotient by a Gröbner basis is a finite field extension: the ideal is maximal.
pub fn is_maximal(ring: &Ring, basis: &[Poly]) -> bool {
    if super::dimension(ring, basis) != 0 {
        return false;
    }
    let (standard, mut rng) = (standard_monomials(ring, basis), fastrand::Rng::with_seed(1));
    // In a field every minimal polynomial is irreducible, and most have full degree.
    let verdict = |round: i64| {
        let random = |sum: Poly, m: &Poly| &sum + &m.scaled(&rng.i64(-round..=round).into());
        let element = standard.iter().filter(|m| round > 3 || m.total_degree() == 1).fold(Poly::zero(ring), random);
        let minimal = relations(basis, &[element], &ring.sibling(1, Order::Lex)).remove(0);
        let irreducible = matches!(factor(&minimal).factors[..], [(_, 1)]);
        (!irreducible || minimal.total_degree() as usize == standard.len()).then_some(irreducible)
    };
    (1..).find_map(verdict).expect("some element decides")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::groebner::{buchberger, dimension};
    use crate::poly::testing::{polys, random_poly};

    #[test]
    fn changes_the_order_as_buchberger_does() {
        let (mut rng, mut compared) = (fastrand::Rng::with_seed(1), 0);
        for round in 0..120 {
            let ring = Ring::new(3, Order::Grevlex).over((round % 3 == 0).then(|| PrimeField::new(5)));
            let (lex, system) = (ring.sibling(3, Order::Lex), [(); 3].map(|_| random_poly(&mut rng, &ring, 7, 2)));
            let graded = buchberger(&ring, &system);
            if dimension(&ring, &graded) == 0 {
                let direct = || buchberger(&lex, &system.each_ref().map(|g| g.in_ring(&lex)));
                let Some(expected) = work::attempt(300_000, direct) else { continue };
                assert_eq!(relations(&graded, &[0, 1, 2].map(|v| Poly::variable(&ring, v)), &lex), expected);
                compared += 1;
            }
        }
        assert!(compared > 40);
    }

    #[test]
    fn tells_fields_from_other_quotients() {
        let is_field = |p: Option<u32>, text| {
            let ring = Ring::new(2, Order::Grevlex).over(p.map(PrimeField::new));
            is_maximal(&ring, &buchberger(&ring, &polys(&ring, "r s", text)))
        };
        assert!(is_field(None, "r^2 - 2, s^2 - 3") && is_field(Some(2), "r^2 + r + 1, s^3 + s + 1"));
        assert!(!is_field(None, "r^2 - 2, s^2 - 8") && !is_field(Some(7), "r^2 - 2, s") && !is_field(None, "r^2, s"));
    }
}
