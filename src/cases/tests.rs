//! The invariants of `Cases`, checked at every point of a small grid or field.

use super::*;
use crate::arith::{PrimeField, large_primes, primes_for};
use crate::groebner::{buchberger, dimension};
use crate::poly::testing::{poly, polys, random_poly};
use crate::poly::{Order, Poly, Ring};
use crate::work;

/// Fixes the last variables.
fn at(f: &Poly, point: &[i32]) -> Poly {
    let first = f.ring().variables() - point.len();
    (first..).zip(point).fold(f.clone(), |f, (v, &value)| f.substituted(v, &Poly::constant(f.ring(), value.into())))
}

fn grid() -> impl Iterator<Item = [i32; 2]> {
    (-2..=2).flat_map(|a| (-2..=2).map(move |b| [a, b]))
}

fn random_condition(rng: &mut fastrand::Rng, ring: &Ring, depth: u32) -> Condition {
    match rng.u32(..2 + 3 * depth.min(1)) {
        0 => Condition::zero(random_poly(rng, ring, 2, 2)),
        1 => Condition::nonzero(random_poly(rng, ring, 2, 2)),
        2 => random_condition(rng, ring, depth - 1).negated(),
        3 => random_condition(rng, ring, depth - 1).and(&random_condition(rng, ring, depth - 1)),
        _ => random_condition(rng, ring, depth - 1).or(&random_condition(rng, ring, depth - 1)),
    }
}

#[test]
fn partitions_and_simplified_conditions_keep_their_points() {
    let (mut rng, ring) = (fastrand::Rng::with_seed(1), Ring::new(2, Order::Grevlex));
    for _ in 0..300 {
        let condition = random_condition(&mut rng, &ring, 3);
        let (strata, simplified) = (Stratum::partition(&ring, &condition), condition.simplified(&ring));
        for point in grid() {
            let vanishes = |f: &Poly| at(f, &point).is_zero();
            let holding = strata.iter().filter(|stratum| stratum.region().holds(&vanishes)).count();
            assert_eq!(holding, usize::from(condition.holds(&vanishes)), "{condition:?} at {point:?}");
        }
        assert!(condition.and(&simplified.negated()).or(&simplified.and(&condition.negated())).is_empty(&ring));
    }
}

#[test]
fn conditions_read_simply() {
    let ring = Ring::new(2, Order::Grevlex);
    let read = |text| polys(&ring, "a b", text);
    let region = |zero, nonzero: &[&'static str]| Region {
        zero: read(zero),
        nonzero: nonzero.iter().map(|c| read(c)).collect(),
    };
    let simplified = |regions: &[Region]| Condition { regions: regions.to_vec() }.simplified(&ring).regions;
    assert_eq!(simplified(&[region("", &["a^2*b"])]), [region("", &["a", "b"])]);
    assert_eq!(simplified(&[region("a*b - 1", &["a"])]), [region("a*b - 1", &[])]);
    assert_eq!(simplified(&[region("", &["a"]), region("a", &["b"])]), [region("", &["a, b"])]);
    assert_eq!(simplified(&[region("", &["a"]), region("a^2", &[])]), [Region::default()]);
    assert_eq!(simplified(&[region("a, a*b - 1", &[])]), []);
}

fn check_basis(unknowns: &Ring, params: &Ring, system: &[Poly], value: &Basis, point: [i32; 2]) {
    let fixed = |polys: &[Poly]| polys.iter().map(|f| at(f, &point).in_ring(unknowns)).collect::<Vec<_>>();
    let expected = buchberger(unknowns, &fixed(system));
    assert_eq!(buchberger(unknowns, &fixed(&value.polys)), expected, "{system:?} at {point:?}");
    let leads = value.polys.iter().map(|g| g.terms_over(params).remove(0));
    assert!(leads.clone().all(|(_, coefficient)| !at(&coefficient, &point).is_zero()));
    assert!(leads.map(|lead| lead.0).eq(expected.iter().map(|g| unknowns.exponents(g.leading_monomial()))));
    assert_eq!(value.dimension, dimension(unknowns, &expected));
}

/// Terms in the two unknowns, each with a coefficient in the parameters, so that there is much to branch on.
fn random_family(rng: &mut fastrand::Rng, ring: &Ring, params: &Ring) -> Poly {
    (0..3).fold(Poly::zero(ring), |sum, _| {
        let monomial = Poly::from_terms(ring, [([rng.u32(..3), rng.u32(..2), 0, 0], 1.into())]);
        &sum + &(&monomial * &random_poly(rng, params, 2, 1).aligned_last(ring))
    })
}

/// Large problems borrow members, put off splitting and state their paths. With no effort allowed, small ones do too.
#[test]
fn every_shortcut_is_right_at_every_point() {
    let (mut rng, mut with_cut) = (fastrand::Rng::with_seed(3), [0; 3]);
    let (unknowns, params) = (Ring::new(2, Order::Grevlex), Ring::new(2, Order::Grevlex));
    let ring = unknowns.above(&params);
    for round in 0..240 {
        let system: Vec<Poly> = (0..rng.usize(2..4)).map(|_| random_family(&mut rng, &ring, &params)).collect();
        let [basis, split] = [[0, 100_000], [100_000, 0], [0, 0]][round % 3];
        let efforts = branching::Efforts { basis, split };
        let grow = || branching::tree_with_effort(&unknowns, &system, Stratum::everywhere(&params), efforts);
        let Some(tree) = work::attempt(2_000_000, grow) else { continue };
        let mut pieces = vec![];
        tree.collect(&ring, &mut pieces);
        with_cut[round % 3] += pieces.iter().filter(|piece| !piece.site.cut.is_empty()).count();
        let strata: Vec<Vec<Stratum>> = pieces.iter().map(Piece::strata).collect();
        assert!(pieces.iter().zip(&strata).all(|(piece, strata)| piece.value.dimension < 0 || !strata.is_empty()));
        for Piece { site, .. } in &pieces {
            let [region, path] = [site.region(), site.path.clone()].map(Condition::from);
            assert!(region.and(&path.negated()).or(&path.and(&region.negated())).is_empty(&params), "{system:?}");
        }
        for point in grid() {
            let holds = |stratum: &Stratum| stratum.region().holds(&|f| at(f, &point).is_zero());
            let holding: Vec<_> = pieces.iter().zip(&strata).filter(|(_, strata)| strata.iter().any(holds)).collect();
            assert_eq!(holding.len(), 1, "{system:?} at {point:?}");
            check_basis(&unknowns, &params, &system, &holding[0].0.value, point);
        }
    }
    assert!(with_cut.iter().all(|&count| count > 0), "{with_cut:?}");
}

#[test]
fn every_point_has_one_case_and_a_minimal_basis_there() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut finished = 0;
    for round in 0..150 {
        let field = (round % 3 == 0).then(|| PrimeField::new([2, 3, 5][rng.usize(..3)]));
        let unknowns = Ring::new(2, [Order::Lex, Order::Grevlex][round % 2]).over(field);
        let params = unknowns.sibling(2, Order::Grevlex);
        let ring = unknowns.above(&params);
        let system: Vec<Poly> = (0..rng.usize(1..4)).map(|_| random_poly(&mut rng, &ring, 3, 3)).collect();
        let assumptions = if round % 4 == 0 { random_condition(&mut rng, &params, 1) } else { Condition::always() };
        let Some(result) = work::attempt(3_000_000, || cgs(&unknowns, &params, &system, &assumptions)) else {
            continue;
        };
        finished += 1;
        assert!(result.cases.iter().all(|case| !case.when.is_empty(&params)));
        for point in grid() {
            let vanishes = |f: &Poly| at(f, &point).is_zero();
            let holding: Vec<_> = result.cases.iter().filter(|case| case.when.holds(&vanishes)).collect();
            assert_eq!(holding.len(), usize::from(assumptions.holds(&vanishes)), "{system:?} at {point:?}");
            let Some(Case { value, .. }) = holding.first() else { continue };
            check_basis(&unknowns, &params, &system, value, point);
        }
    }
    assert!(finished > 140);
}

/// From Rychlik, "Comprehensive Gröbner Bases and their Applications".
#[test]
fn the_toy_system_has_two_cases() {
    let (unknowns, params) = (Ring::new(2, Order::Grevlex), Ring::new(1, Order::Grevlex));
    let read = |text| polys(&unknowns.above(&params), "x y u", text);
    let special = poly(&params, "u", "u - 1");
    let expected = [
        Case { when: Condition::nonzero(special.clone()), value: Basis { polys: read("y, x"), dimension: 0 } },
        Case { when: Condition::zero(special), value: Basis { polys: read("x + y"), dimension: 1 } },
    ];
    assert_eq!(cgs(&unknowns, &params, &read("x + y, u*x + y"), &Condition::always()).cases, expected);
}

/// There is a case for each degree of the gcd, and each is told by a few subresultants, not by their Gröbner basis.
#[test]
fn a_multiple_root_has_one_short_region_for_each_case() {
    let (unknowns, params) = (Ring::new(1, Order::Lex), Ring::new(5, Order::Grevlex));
    let f = poly(&unknowns.above(&params), "x a b c d e", "x^6 + a*x^4 + b*x^3 + c*x^2 + d*x + e");
    let result = cgs(&unknowns, &params, &[f.derivative(0), f], &Condition::always());
    let degrees: Vec<u32> = result.cases.iter().map(|case| case.value.polys[0].degree_in(0)).collect();
    assert_eq!(degrees, [0, 1, 2, 3, 4, 5]);
    assert!(result.cases.iter().all(|case| matches!(&case.when.regions[..], [only] if only.zero.len() <= 5)));
}

/// The pivot is too large to split on at once. Modulo a prime that ignored it, it could be a, whose zeros are excluded.
#[test]
fn no_coefficient_hides_a_branch() {
    let (unknowns, params) = (Ring::new(1, Order::Lex), Ring::new(2, Order::Grevlex));
    let assumed = Condition::nonzero(poly(&params, "a b", "a"));
    for prime in [primes_for::<[Poly]>(&[]).next(), large_primes().next()].into_iter().flatten() {
        let text = format!("(a + {}*(a^150 + b^150 + a^7*b^90 + a*b + 1))*x - 1", prime.modulus());
        let result = cgs(&unknowns, &params, &polys(&unknowns.above(&params), "x a b", &text), &assumed);
        assert_eq!(result.cases.iter().map(|case| case.value.dimension).collect::<Vec<_>>(), [0, -1]);
    }
}
