//! Exact proofs that polynomials are the Gröbner basis of an ideal, however they were found.
//!
//! Buchberger's criterion and the reduction of the generators show that a candidate is a basis of an ideal that
//! contains the given one. The converse is shown by cofactors, or by counting: a homogeneous ideal has no fewer
//! polynomials of each degree over Q than modulo a prime, so an ideal that contains it and has the leading monomials of
//! its image is equal to it (Arnold, "Modular algorithms for computing Gröbner bases").

use std::cell::Cell;

use super::pairs::PairSet;
use super::reduction::interreduced;
use super::strong::{strong_cofactors, strong_failure, strong_remainder};
use super::{Task, basis, buchberger, cofactors, combination, first_outside, normal_form, s_polynomial};
use crate::arith::large_primes;
use crate::poly::{Fraction, Order, Poly, Ring};
use crate::work;

/// What the direct methods may spend before the modular ones take over: a few milliseconds.
const DIRECT_EFFORT: u64 = 300_000;

thread_local! {
    static PROVING: Cell<bool> = const { Cell::new(false) };
}

/// Runs a job with every basis that it asks for proved.
pub fn with_proofs<T>(job: impl FnOnce() -> T) -> T {
    // An attempt stays on one thread, and this one never runs out.
    with_proving(true, || work::attempt(u64::MAX / 4, job)).expect("the effort is unbounded")
}

fn with_proving<T>(proving: bool, job: impl FnOnce() -> T) -> T {
    /// A job that is interrupted ends by unwinding.
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            PROVING.set(self.0);
        }
    }
    let _restore = Restore(PROVING.replace(proving));
    job()
}

/// Whether this runs within [`with_proofs`], so that nothing may be decided modulo a prime.
pub fn is_proving() -> bool {
    PROVING.get()
}

/// The proved basis of a task, if this runs within [`with_proofs`].
pub(super) fn if_demanded(task: &Task) -> Option<Vec<Poly>> {
    is_proving().then(|| with_proving(false, || proved_basis(task.ring, &[task.known, task.polys].concat())))
}

/// Two polynomials whose S-polynomial does not reduce to zero; `None` for a Gröbner basis.
pub fn failing_pair(ring: &Ring, polys: &[Poly]) -> Option<[usize; 2]> {
    let fails = |[i, j]: [usize; 2]| {
        let s = s_polynomial(&polys[i].clone().into(), &polys[j].clone().into());
        !normal_form(s.numerator(), polys).0.is_zero()
    };
    let mut rising: Vec<usize> = (0..polys.len()).filter(|&index| !polys[index].is_zero()).collect();
    rising.sort_by_key(|&index| &polys[index]);
    let (mut set, mut minimal, mut pairs) = (PairSet::new(ring), Vec::<usize>::new(), vec![]);
    for index in rising {
        let lead = polys[index].leading_monomial();
        match minimal.iter().find(|&&other| ring.divides(polys[other].leading_monomial(), lead)) {
            Some(&other) => pairs.push([other, index]),
            None => {
                set.insert(lead, ring.degree(lead));
                minimal.push(index);
            }
        }
    }
    while let Some(sugar) = set.lowest_sugar() {
        pairs.extend(set.take_all(sugar).iter().map(|pair| [minimal[pair.first], minimal[pair.second]]));
    }
    pairs.iter_mut().for_each(|pair| pair.sort());
    pairs.sort();
    let outcomes = |batch: &[[usize; 2]]| work::parallel_map(batch.to_vec(), |pair| fails(pair).then_some(pair));
    if pairs.len() < 32 {
        pairs.into_iter().find(|&pair| fails(pair))
    } else {
        pairs.chunks(32).flat_map(outcomes).flatten().next()
    }
}

/// Why a candidate is not the basis of an ideal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    /// The S-polynomial of these elements does not reduce to zero.
    Pair([usize; 2]),
    /// This generator does not reduce to zero.
    Generator(usize),
    /// This element is not in the ideal.
    Element(usize),
}

/// How the elements of a basis were shown to lie in the ideal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Membership {
    Cofactors,
    SecondBasis,
}

pub fn prove_basis(ring: &Ring, generators: &[Poly], candidate: &[Poly]) -> Result<Membership, Flaw> {
    check_contains(ring, generators, candidate)?;
    let fractions = |polys: &[Poly]| polys.iter().cloned().map(Fraction::from).collect::<Vec<_>>();
    let by_cofactors = || {
        let (generators, targets) = (fractions(generators), fractions(candidate));
        let rows = cofactors(ring, &generators, &targets);
        rows.is_some_and(|rows| rows.iter().map(|row| combination(ring, row, &generators)).eq(targets))
    };
    if work::attempt(DIRECT_EFFORT, by_cofactors) == Some(true) {
        return Ok(Membership::Cofactors);
    }
    check_contained(ring, generators, candidate).map(|()| Membership::SecondBasis)
}

/// As [`prove_basis`], for a strong basis over the integers.
pub fn prove_strong_basis(ring: &Ring, generators: &[Poly], candidate: &[Poly]) -> Result<Membership, Flaw> {
    let is_combination = |(row, element): (Option<Vec<Poly>>, &Poly)| {
        row.is_some_and(|row| row.iter().zip(generators).fold(-element, |sum, (h, f)| &sum + &(h * f)).is_zero())
    };
    let outside = || generators.iter().position(|f| !strong_remainder(f, candidate).is_zero()).map(Flaw::Generator);
    let foreign = || {
        let rows = strong_cofactors(ring, generators, candidate).into_iter();
        rows.zip(candidate).position(|entry| !is_combination(entry)).map(Flaw::Element)
    };
    let flaw = strong_failure(candidate).map(|failure| Flaw::Pair(failure.0)).or_else(outside).or_else(foreign);
    flaw.map_or(Ok(Membership::Cofactors), Err)
}

/// The reduced basis, like [`buchberger`] never wrong, but much faster on large inputs over Q.
pub fn proved_basis(ring: &Ring, polys: &[Poly]) -> Vec<Poly> {
    let modular = || {
        let guess = basis(ring, polys);
        check_contains(ring, polys, &guess).and_then(|()| check_contained(ring, polys, &guess)).ok().map(|()| guess)
    };
    let direct = || buchberger(ring, polys);
    ring.field()
        .is_none()
        .then(|| work::attempt(DIRECT_EFFORT, direct).or_else(modular))
        .flatten()
        .unwrap_or_else(direct)
}

fn check_contains(ring: &Ring, generators: &[Poly], candidate: &[Poly]) -> Result<(), Flaw> {
    failing_pair(ring, candidate)
        .map(Flaw::Pair)
        .or_else(|| first_outside(generators, candidate).map(Flaw::Generator))
        .map_or(Ok(()), Err)
}

fn check_contained(ring: &Ring, generators: &[Poly], candidate: &[Poly]) -> Result<(), Flaw> {
    let graded = ring.sibling(ring.variables(), Order::Grevlex);
    let [generators, candidate] =
        [generators, candidate].map(|polys| polys.iter().map(|f| f.in_ring(&graded)).collect::<Vec<_>>());
    let direct = || buchberger(&graded, &generators);
    let modular = || work::attempt(DIRECT_EFFORT, direct).or_else(|| basis_by_counting(&graded, &generators));
    let second = ring.field().is_none().then(modular).flatten().unwrap_or_else(direct);
    first_outside(&candidate, &second).map_or(Ok(()), |index| Err(Flaw::Element(index)))
}

/// The basis over Q in a grevlex ring, proved through the homogenized generators. `None` after bad luck.
fn basis_by_counting(ring: &Ring, polys: &[Poly]) -> Option<Vec<Poly>> {
    let wider = Ring::new(ring.variables() + 1, Order::Grevlex);
    let homogenized = |f: &Poly| {
        let degree = f.total_degree();
        let term = |m: &[u64]| [ring.exponents(m), vec![degree - ring.degree(m)]].concat();
        Poly::from_terms(&wider, f.terms().map(|(monomial, c)| (term(monomial), c.clone())))
    };
    let generators: Vec<Poly> = polys.iter().map(homogenized).collect();
    let guess = basis(&wider, &generators);
    check_contains(&wider, &generators, &guess).ok()?;
    let has_the_leads = |field| {
        let modular = wider.over(Some(field));
        let image = buchberger(&modular, &generators.iter().map(|f| f.in_ring(&modular)).collect::<Vec<_>>());
        image.iter().map(Poly::leading_monomial).eq(guess.iter().map(Poly::leading_monomial))
    };
    let affine = |g: &Poly| Poly::from_terms(ring, g.terms().map(|(m, c)| (wider.exponents(m), c.clone())));
    large_primes().take(3).any(has_the_leads).then(|| interreduced(guess.iter().map(affine).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::testing::{polys, random_poly};

    #[test]
    fn names_each_kind_of_flaw() {
        let ring = Ring::new(2, Order::Grevlex);
        let read = |text| polys(&ring, "x y", text);
        let prove = |candidate| prove_basis(&ring, &read("x^2 - y, x*y - 1"), &read(candidate));
        assert_eq!(prove("y^2 - x, x*y - 1, x^2 - y"), Ok(Membership::Cofactors));
        assert_eq!(prove("x*y - 1, x^2 - y"), Err(Flaw::Pair([0, 1])));
        assert_eq!(prove("x^2 - y"), Err(Flaw::Generator(1)));
        assert_eq!(prove("y - 1, x - 1"), Err(Flaw::Element(0)));
    }

    #[test]
    fn counting_and_the_criterion_agree_with_buchberger() {
        let (mut rng, ring) = (fastrand::Rng::with_seed(1), Ring::new(3, Order::Grevlex));
        for _ in 0..150 {
            let system = [(); 3].map(|_| random_poly(&mut rng, &ring, 2, 3));
            let exact = buchberger(&ring, &system);
            let leads = system.iter().filter(|f| !f.is_zero()).map(Poly::leading_monomial);
            let is_basis = exact.iter().all(|g| leads.clone().any(|lead| ring.divides(lead, g.leading_monomial())));
            assert_eq!(failing_pair(&ring, &system).is_none(), is_basis);
            assert_eq!(basis_by_counting(&ring, &system), Some(exact));
        }
    }
}
