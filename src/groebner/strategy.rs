//! The front door: chooses how a basis is computed.

use super::buchberger::run as run_buchberger;
use super::{dimension, f4, lifting, proof, relations, standard_monomials};
use crate::poly::{Monomial, Order, Poly, Ring};
use crate::work;

/// Buchberger's algorithm gets about the time that the smallest modular run takes.
const EXACT_EFFORT: u64 = 15_000;

/// Sugar is usually quicker than homogenizing, but when it is not, it is hopeless. It gets a hundredth of a second.
const SUGAR_EFFORT: u64 = 1_000_000;

/// Up to this many solutions, the order is changed by dense linear algebra, which then takes some 200 MiB a thread.
const MOST_SOLUTIONS: usize = 4096;
/// Enough to list that many monomials.
const COUNT_EFFORT: u64 = 1_000_000;

/// Marks elements of a reduced basis, given all its leading monomials in ascending order.
pub type Wanted<'a> = &'a (dyn Fn(&[&Monomial]) -> Vec<bool> + Sync);

/// A basis to compute.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub ring: &'a Ring,
    pub polys: &'a [Poly],
    /// More generators, which form a minimal Gröbner basis among themselves.
    pub known: &'a [Poly],
    /// The others need not be reduced and lifted, which can be most of the work.
    pub wanted: Wanted<'a>,
}

/// The reduced Gröbner basis over the rationals or the ring's field: normalized, in ascending order.
///
/// Small inputs are computed exactly. Large ones use random row combinations or several primes, and are then wrong
/// with a probability far below 2⁻⁴⁰.
pub fn basis(ring: &Ring, polys: &[Poly]) -> Vec<Poly> {
    Task::new(ring, polys).run()
}

/// As [`basis`], but always exact, and slow on large inputs.
pub fn buchberger(ring: &Ring, polys: &[Poly]) -> Vec<Poly> {
    run_buchberger(&Task::new(ring, polys))
}

impl<'a> Task<'a> {
    pub fn new(ring: &'a Ring, polys: &'a [Poly]) -> Task<'a> {
        Task { ring, polys, known: &[], wanted: &|leads| vec![true; leads.len()] }
    }

    /// The wanted elements of the [`basis`].
    pub fn run(&self) -> Vec<Poly> {
        match work::attempt(EXACT_EFFORT, || run_buchberger(self)).or_else(|| proof::if_demanded(self)) {
            Some(basis) => self.select(basis),
            None if self.ring.is_graded() || self.generators().all(|f| f.is_homogeneous_in(self.ring)) => {
                self.modular()
            }
            None => work::attempt(SUGAR_EFFORT, || self.modular()).unwrap_or_else(|| self.converted()),
        }
    }

    /// An order that ignores degrees lets them run away, so its basis is found from that of a graded one.
    fn converted(&self) -> Vec<Poly> {
        let (graded, generators) = self.graded_basis();
        let count = || standard_monomials(&graded, &generators).len();
        let solutions = (dimension(&graded, &generators) == 0).then(|| work::attempt(COUNT_EFFORT, count)).flatten();
        if solutions.is_some_and(|count| count <= MOST_SOLUTIONS) {
            let variables: Vec<Poly> = (0..graded.variables()).map(|v| Poly::variable(&graded, v)).collect();
            return self.select(relations(&generators, &variables, self.ring));
        }
        self.homogenized(&graded, &generators)
    }

    fn graded_basis(&self) -> (Ring, Vec<Poly>) {
        let graded = self.ring.sibling(self.ring.variables(), Order::Grevlex).ordered_by(self.ring.grading());
        let generators = basis(&graded, &self.generators().map(|f| f.in_ring(&graded)).collect::<Vec<_>>());
        (graded, generators)
    }

    /// In a homogeneous ideal degrees rise one step at a time; and homogenizing a graded basis, unlike the generators,
    /// adds no solutions at infinity.
    fn homogenized(&self, graded: &Ring, generators: &[Poly]) -> Vec<Poly> {
        let ring = self.ring;
        let wider = ring.above(&ring.sibling(1, Order::Lex));
        let homogenize = |f: &Poly| {
            let degree = f.grade_in(graded);
            let padded = |monomial| [graded.exponents(monomial), vec![degree - graded.grade(monomial)]].concat();
            Poly::from_terms(&wider, f.terms().map(|(monomial, c)| (padded(monomial), c.clone())))
        };
        let wanted = |leads: &[&Monomial]| {
            let (mut minimal, mut places): (Vec<Vec<u64>>, _) = (vec![], vec![]);
            for (place, lead) in leads.iter().map(|lead| ring.monomial(&wider.exponents(lead))).enumerate() {
                if !minimal.iter().any(|smaller| ring.divides(smaller, &lead)) {
                    minimal.push(lead);
                    places.push(place);
                }
            }
            let mut marks = vec![false; leads.len()];
            let chosen = (self.wanted)(&minimal.iter().map(Vec::as_slice).collect::<Vec<_>>());
            places.into_iter().zip(chosen).for_each(|(place, wanted)| marks[place] = wanted);
            marks
        };
        let homogeneous: Vec<Poly> = generators.iter().map(homogenize).collect();
        let restore =
            |g: &Poly| Poly::from_terms(ring, g.terms().map(|(monomial, c)| (wider.exponents(monomial), c.clone())));
        super::reduction::interreduced(
            Task { wanted: &wanted, ..Task::new(&wider, &homogeneous) }.modular().iter().map(restore).collect(),
        )
    }

    fn select(&self, basis: Vec<Poly>) -> Vec<Poly> {
        let marks = (self.wanted)(&basis.iter().map(Poly::leading_monomial).collect::<Vec<_>>());
        basis.into_iter().zip(marks).filter_map(|(g, wanted)| wanted.then_some(g)).collect()
    }

    fn modular(&self) -> Vec<Poly> {
        match self.ring.field() {
            Some(field) => f4::basis_modulo(self, field),
            None => lifting::basis_over_rationals(self),
        }
    }

    /// The nonzero generators, the known ones first.
    pub(super) fn generators(&self) -> impl Iterator<Item = &'a Poly> + Clone {
        self.known.iter().chain(self.polys).filter(|f| !f.is_zero())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Int, PrimeField};
    use crate::groebner::{eliminate, in_radical, in_radical_of_basis, is_unit, normal_form, saturate};
    use crate::poly::Order;
    use crate::poly::testing::{poly, polys, random_poly};

    #[test]
    fn f4_agrees_with_buchberger() {
        let mut rng = fastrand::Rng::with_seed(1);
        let orders = [Order::Lex, Order::Grlex, Order::Grevlex];
        for round in 0..400 {
            let field = [None, None, Some(2), Some(32003), Some(crate::arith::MAX_MODULUS)][round % 5];
            let cut = rng.usize(..3);
            let blocks = [(orders[rng.usize(..3)], cut), (orders[rng.usize(..3)], 3 - cut)];
            let ring = Ring::with_blocks(&blocks, field.map(PrimeField::new));
            let system: Vec<Poly> = (0..rng.usize(..4)).map(|_| random_poly(&mut rng, &ring, 4, 3)).collect();
            let Some(exact) = work::attempt(300_000, || buchberger(&ring, &system)) else { continue };
            assert_eq!(Task::new(&ring, &system).modular(), exact, "{system:?}");
            let (graded, generators) = Task::new(&ring, &system).graded_basis();
            assert_eq!(Task::new(&ring, &system).homogenized(&graded, &generators), exact, "{system:?}");
            assert_eq!(Task::new(&ring, &system).converted(), exact, "{system:?}");
            assert!(system.iter().all(|f| normal_form(f, &exact).0.is_zero()));
            if let Some((last, others)) = system.split_last() {
                let known = basis(&ring, others);
                assert_eq!(Task { known: &known, ..Task::new(&ring, std::slice::from_ref(last)) }.modular(), exact);
            }
        }
    }

    fn cyclic(ring: &Ring) -> Vec<Poly> {
        let n = ring.variables();
        let run =
            |start: usize, length: usize| (0..n).map(|v| u32::from((v + n - start) % n < length)).collect::<Vec<_>>();
        let sums = (1..n).map(|length| Poly::from_terms(ring, (0..n).map(|start| (run(start, length), Int::ONE))));
        sums.chain([Poly::from_terms(ring, [(run(0, n), Int::ONE), (run(0, 0), Int::from(-1))])]).collect()
    }

    #[test]
    fn cyclic_6_is_the_same_by_every_route() {
        for field in [None, Some(PrimeField::new(3)), Some(PrimeField::new(32003))] {
            let ring = Ring::new(6, Order::Grevlex).over(field);
            let exact = buchberger(&ring, &cyclic(&ring));
            for threads in [1, 3] {
                let limits = work::Limits { threads: Some(threads), ..Default::default() };
                assert_eq!(work::Context::default().run(limits, || basis(&ring, &cyclic(&ring))).as_ref(), Ok(&exact));
            }
            assert!(field.is_some() || (exact.len(), dimension(&ring, &exact)) == (45, 0));
        }
    }

    /// Large enough for every parallel step: it has 924 solutions.
    #[test]
    fn cyclic_7_does_not_depend_on_the_threads() {
        for field in [None, Some(PrimeField::new(32003))] {
            let ring = Ring::new(7, Order::Grevlex).over(field);
            let [alone, shared] = [1, 3].map(|threads| {
                let limits = work::Limits { threads: Some(threads), ..Default::default() };
                work::Context::default().run(limits, || basis(&ring, &cyclic(&ring))).unwrap()
            });
            assert!(alone == shared && standard_monomials(&ring, &alone).len() == 924);
        }
    }

    #[test]
    fn radical_membership_agrees_with_saturation() {
        let (mut rng, mut members) = (fastrand::Rng::with_seed(2), 0);
        for round in 0..400 {
            let ring = Ring::new(3, [Order::Grevlex, Order::Grlex, Order::Lex][round % 3]);
            let ring = ring.over((round % 5 == 0).then(|| PrimeField::new(2))).ordered_by(&[1, rng.u32(1..3), 1]);
            // Every other round takes the leading forms, which make a cone.
            let [f, g, h] = [(); 3].map(|_| random_poly(&mut rng, &ring, 4, 2)).map(|f| {
                let kept = f.terms().filter(|term| round % 2 == 0 || ring.grade(term.0) == f.grade_in(&ring));
                Poly::from_terms(&ring, kept.map(|(monomial, c)| (ring.exponents(monomial), c.clone())))
            });
            let system = [&f * &f, &(&g * &g) * if round % 4 < 2 { &h } else { &f }];
            for candidate in [&g, &(&g * &h), &Poly::one(&ring)] {
                let expected = is_unit(&saturate(&ring, &system, candidate));
                assert_eq!(in_radical(&ring, &system, candidate), expected, "{system:?} {candidate:?}");
                assert_eq!(
                    in_radical_of_basis(&basis(&ring, &system), candidate),
                    expected,
                    "{system:?} {candidate:?}"
                );
                members += usize::from(expected);
            }
        }
        assert!((200..1000).contains(&members), "{members}");
    }

    #[test]
    fn elimination_and_saturation() {
        let ring = Ring::new(3, Order::Grevlex);
        let read = |text| polys(&ring, "t x y", text);
        assert_eq!(eliminate(&ring, &read("x - t^2, y - t^3"), &[0]), read("x^3 - y^2"));
        assert_eq!(saturate(&ring, &read("x^2*y, x*t"), &poly(&ring, "t x y", "x")), read("y, t"));
        assert!(in_radical(&ring, &read("x^3, y^2"), &read("x + y")[0]));
        assert!(!in_radical(&ring, &read("x*y"), &read("x")[0]));
        assert_eq!(["", "x*y, x*t", "x, y", "1"].map(|text| dimension(&ring, &read(text))), [3, 2, 1, -1]);
    }
}
