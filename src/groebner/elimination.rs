//! Elimination, saturation and radical membership, each by one basis in a block order.
//!
//! See Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms", chapters 3 and 4. The results are as certain as
//! [`super::basis`].

use super::{Task, basis, is_unit, normal_form};
use crate::poly::{Order, Poly, Ring};

/// The reduced basis, in the same ring, of the members of the ideal that are free of these variables.
pub fn eliminate(ring: &Ring, polys: &[Poly], variables: &[usize]) -> Vec<Poly> {
    let (mut order, kept): (Vec<usize>, Vec<usize>) = (0..ring.variables()).partition(|v| variables.contains(v));
    let lower = ring.sibling(kept.len(), Order::Grevlex);
    let blocked = ring.sibling(order.len(), Order::Grevlex).above(&lower);
    order.extend(&kept);
    let place = |variable| order.iter().position(|&v| v == variable).expect("every variable is listed");
    let moved: Vec<Poly> = polys.iter().map(|f| f.mapped(&blocked, place)).collect();
    let free: Vec<Poly> =
        lower_part(Task::new(&blocked, &moved), &lower).iter().map(|g| g.mapped(ring, |v| kept[v])).collect();
    if matches!(ring.blocks(), [(Order::Grevlex, _)]) { free } else { basis(ring, &free) }
}

/// The reduced basis of the ideal's part in `lower`, the ring of the last blocks.
fn lower_part(task: Task, lower: &Ring) -> Vec<Poly> {
    let ring = task.ring;
    let upper = ring.variables() - lower.variables();
    let is_free = |lead: &&[u64]| (0..upper).all(|variable| ring.exponent(lead, variable) == 0);
    let task = Task { wanted: &|leads| leads.iter().map(is_free).collect(), ..task };
    task.run().iter().map(|g| g.aligned_last(lower)).collect()
}

/// The reduced basis of I : f^∞, whose variety is the closure of the zeros of I at which f is not zero.
pub fn saturate(ring: &Ring, polys: &[Poly], f: &Poly) -> Vec<Poly> {
    let wider = ring.sibling(1, Order::Lex).above(ring);
    lower_part(Task::new(&wider, &with_inverse(&wider, polys, f)), ring)
}

/// Whether f vanishes at every common zero of the polynomials, over the algebraic closure.
pub fn in_radical(ring: &Ring, polys: &[Poly], f: &Poly) -> bool {
    normal_form(f, polys).0.is_zero() || !has_zero_off(Task::new(ring, polys), f)
}

/// As [`in_radical`], for a minimal Gröbner basis.
pub fn in_radical_of_basis(basis: &[Poly], f: &Poly) -> bool {
    let f = normal_form(f, basis).0;
    f.is_zero() || !has_zero_off(Task { known: basis, ..Task::new(f.ring(), &[]) }, &f)
}

/// Whether the generators have a common zero at which the nonzero polynomial f does not vanish.
fn has_zero_off(task: Task, f: &Poly) -> bool {
    let ring = task.ring;
    let is_solvable = |ring: &Ring, known: &[Poly], polys: &[Poly]| {
        let only_a_constant = |leads: &[&[u64]]| leads.iter().map(|lead| ring.degree(lead) == 0).collect();
        !is_unit(&Task { ring, polys, known, wanted: &only_a_constant }.run())
    };
    // On a cone, any point where f is not zero can be scaled until f is 1.
    if ring.is_graded() && !f.is_constant() && task.generators().chain([f]).all(|g| g.is_homogeneous_in(ring)) {
        return is_solvable(ring, task.known, &[task.polys, &[f - &Poly::one(ring)]].concat());
    }
    let wider = ring.sibling(ring.variables() + 1, Order::Grevlex).ordered_by(&[&[1], ring.grading()].concat());
    let generators = with_inverse(&wider, &[task.known, task.polys].concat(), f);
    let keeps_order = ring.is_graded() && matches!(ring.blocks(), [(Order::Grevlex, _)]);
    let (known, polys) = generators.split_at(if keeps_order { task.known.len() } else { 0 });
    is_solvable(&wider, known, polys)
}

/// The polynomials and t·f − 1, where t is the first variable of the wider ring.
fn with_inverse(wider: &Ring, polys: &[Poly], f: &Poly) -> Vec<Poly> {
    let inverse = &(&Poly::variable(wider, 0) * &f.aligned_last(wider)) - &Poly::one(wider);
    polys.iter().map(|g| g.aligned_last(wider)).chain([inverse]).collect()
}

/// As [`saturate`], for a reduced basis.
pub fn saturate_basis(basis: &[Poly], f: &Poly) -> Vec<Poly> {
    let wider = f.ring().sibling(1, Order::Lex).above(f.ring());
    let mut known = with_inverse(&wider, basis, f);
    let inverse = known.split_off(basis.len());
    lower_part(Task { known: &known, ..Task::new(&wider, &inverse) }, f.ring())
}

/// A quick sufficient test that saturating a basis by f changes nothing: f leads with a monomial in variables that
/// no leading monomial of the basis has.
pub fn is_evidently_regular(basis: &[Poly], f: &Poly) -> bool {
    let ring = f.ring();
    let mut variables = (0..ring.variables()).filter(|&v| ring.exponent(f.leading_monomial(), v) > 0);
    variables.all(|v| basis.iter().all(|g| ring.exponent(g.leading_monomial(), v) == 0))
}
