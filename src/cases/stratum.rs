//! Strata: the non-empty sets of parameter values on which the engines branch.
//!
//! A stratum is V(E) \ V(n₁ ⋯ nₖ) with irreducible nᵢ. E is kept as a reduced Gröbner basis that is saturated by the
//! nᵢ, so V(E) is the closure of the stratum, and the stratum is empty only if E is the unit ideal. The stratum is split
//! into disjoint parts on the factors of each new equation, and on those of the basis while that is small (Czapor,
//! "Solving algebraic equations: combining Buchberger's algorithm with multivariate factorization").

use super::witness::Image;
use super::{Condition, Region};
use crate::arith::Int;
use crate::groebner::{self, Task, is_unit, normal_form};
use crate::poly::{Poly, Ring, factor};

/// A basis with more nonlinear equations is not split. Its factors would slice the other components too, which makes
/// ten times the branches for a general 4×4 linear system.
const SPLIT_UP_TO_EQUATIONS: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub struct Stratum {
    ring: Ring,
    equations: Vec<Poly>,
    nonzero: Vec<Poly>,
    /// Whether the equations are known to generate a prime ideal, which makes most tests a reduction.
    prime: bool,
    /// The equations are saturated by all nonzero factors but this many last ones. Only `cgs` leaves any.
    unsaturated: usize,
}

impl Stratum {
    pub fn everywhere(ring: &Ring) -> Stratum {
        Stratum { ring: ring.clone(), equations: vec![], nonzero: vec![], prime: true, unsaturated: 0 }
    }

    /// Disjoint strata whose union is the condition.
    pub fn partition(ring: &Ring, condition: &Condition) -> Vec<Stratum> {
        let mut strata = vec![];
        for (index, region) in condition.regions.iter().enumerate() {
            let mut parts = Stratum::everywhere(ring).within(region);
            for earlier in &condition.regions[..index] {
                parts = parts.iter().flat_map(|part| part.outside(earlier)).collect();
            }
            strata.extend(parts);
        }
        strata
    }

    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// A reduced Gröbner basis, whose variety is the closure of the stratum. It need not be radical.
    pub fn equations(&self) -> &[Poly] {
        &self.equations
    }

    /// Irreducible polynomials that vanish nowhere on the stratum.
    pub fn nonzero(&self) -> &[Poly] {
        &self.nonzero
    }

    pub fn region(&self) -> Region {
        Region { zero: self.equations.clone(), nonzero: self.nonzero.iter().map(|n| vec![n.clone()]).collect() }
    }

    pub(super) fn is_saturated(&self) -> bool {
        self.unsaturated == 0
    }

    pub fn dimension(&self) -> i32 {
        groebner::dimension(&self.ring, &self.equations)
    }

    /// The normal form, up to a constant.
    pub fn reduce(&self, f: &Poly) -> Poly {
        normal_form(f, &self.equations).0.normalized()
    }

    /// The normal forms, all multiplied by one positive constant.
    pub fn reduce_all(&self, polys: &[Poly]) -> Vec<Poly> {
        let forms: Vec<(Poly, Int)> = polys.iter().map(|f| normal_form(f, &self.equations)).collect();
        let common = forms.iter().fold(Int::ONE, |common, (_, scale)| common.lcm(scale));
        forms
            .into_iter()
            .map(|(form, scale)| if scale == common { form } else { form.scaled(&(&common / &scale)) })
            .collect()
    }

    pub fn always_zero(&self, f: &Poly) -> bool {
        let f = self.reduce(f);
        let off_the_rest = || &f * &Poly::product(&self.ring, &self.nonzero[self.nonzero.len() - self.unsaturated..]);
        f.is_zero()
            || !(self.prime || f.is_constant()) && groebner::in_radical_of_basis(&self.equations, &off_the_rest())
    }

    pub fn never_zero(&self, f: &Poly) -> bool {
        self.without_nonzero_factors(f).as_constant().is_some_and(|c| !c.is_zero())
            || self.with_zeros(std::slice::from_ref(f)).is_empty()
    }

    /// The part where f is not zero, and disjoint parts that make up where it is.
    pub fn split(&self, f: &Poly) -> (Option<Stratum>, Vec<Stratum>) {
        let zero = self.with_zeros(std::slice::from_ref(f));
        if zero.is_empty() {
            // Nothing to saturate. The factors are worth remembering all the same.
            let mut same = self.clone();
            same.nonzero.splice(..0, self.open_factors(&self.reduce(f)));
            return (Some(same), zero);
        }
        (self.with_nonzero(f), zero)
    }

    /// The part where f is not zero.
    pub fn with_nonzero(&self, f: &Poly) -> Option<Stratum> {
        let reduced = self.reduce(f);
        if reduced.is_zero() {
            return None;
        }
        let mut part = self.clone();
        part.nonzero.extend(self.open_factors(if reduced.len() <= f.len() { &reduced } else { f }));
        part.saturate(self.nonzero.len() - self.unsaturated)?;
        Some(part)
    }

    /// As [`Stratum::with_nonzero`], but the equations stay as they are, and that nothing is left is decided modulo a
    /// prime.
    pub(super) fn with_nonzero_unsaturated(&self, f: &Poly) -> Option<Stratum> {
        let part = self.clone().avoiding(self.open_factors(f).iter());
        Image::of_basis(&self.ring, &part.equations, &part.nonzero).meets(&part.nonzero).then_some(part)
    }

    pub(super) fn saturated(&self) -> Stratum {
        self.with_nonzero(&Poly::one(&self.ring)).expect("a stratum is not empty")
    }

    /// Leaves out the zeros of polynomials that need not be factored. The caller knows that something is left.
    pub(super) fn avoiding<'a>(mut self, polys: impl Iterator<Item = &'a Poly>) -> Stratum {
        let before = self.nonzero.len();
        self.nonzero.extend(polys.cloned());
        self.unsaturated += self.nonzero.len() - before;
        self
    }

    /// Disjoint parts that make up where all of these vanish.
    pub fn with_zeros(&self, polys: &[Poly]) -> Vec<Stratum> {
        let mut parts = vec![];
        self.clone().impose(polys.to_vec(), self.nonzero.len() - self.unsaturated, &mut parts);
        parts
    }

    /// As [`Stratum::with_zeros`], for the reduced basis of an ideal that contains the equations.
    pub(super) fn with_basis(&self, basis: &[Poly]) -> Vec<Stratum> {
        if basis == self.equations {
            return vec![self.clone()];
        }
        let mut parts = vec![];
        Stratum { equations: basis.to_vec(), prime: false, ..self.clone() }.settle(vec![], &mut parts);
        parts
    }

    /// As [`Stratum::with_basis`], but the basis stays as it is, and that nothing is left is decided modulo a prime.
    pub(super) fn with_basis_unsaturated(&self, basis: &[Poly]) -> Vec<Stratum> {
        let part = Stratum { equations: basis.to_vec(), prime: false, unsaturated: self.nonzero.len(), ..self.clone() };
        Image::of_basis(&self.ring, basis, &self.nonzero).meets(&self.nonzero).then_some(part).into_iter().collect()
    }

    /// True only if every point of the stratum is a limit of points where f is not zero.
    pub(super) fn is_dense_without(&self, f: &Poly) -> bool {
        self.with_nonzero(f).is_some_and(|part| part.equations == self.equations)
    }

    /// Disjoint parts that make up where some entry of the clause is not zero.
    pub fn with_some_nonzero(&self, clause: &[Poly]) -> Vec<Stratum> {
        let Some((first, others)) = clause.split_first() else { return vec![] };
        let mut parts: Vec<Stratum> = self.with_nonzero(first).into_iter().collect();
        if !others.is_empty() {
            parts.extend(self.with_zeros(&clause[..1]).iter().flat_map(|part| part.with_some_nonzero(others)));
        }
        parts
    }

    /// Disjoint parts that make up the intersection with a region.
    pub fn within(&self, region: &Region) -> Vec<Stratum> {
        let (single, multiple): (Vec<_>, Vec<_>) = region.nonzero.iter().partition(|clause| clause.len() == 1);
        let open = single.into_iter().try_fold(self.clone(), |part, clause| part.with_nonzero(&clause[0]));
        let parts = open.map_or(vec![], |part| part.with_zeros(&region.zero));
        multiple
            .into_iter()
            .fold(parts, |parts, clause| parts.iter().flat_map(|part| part.with_some_nonzero(clause)).collect())
    }

    /// Disjoint parts that make up what lies outside a region.
    pub fn outside(&self, region: &Region) -> Vec<Stratum> {
        let (mut parts, mut inside) = (self.with_some_nonzero(&region.zero), self.with_zeros(&region.zero));
        for clause in &region.nonzero {
            parts.extend(inside.iter().flat_map(|part| part.with_zeros(clause)));
            inside = inside.iter().flat_map(|part| part.with_some_nonzero(clause)).collect();
        }
        parts
    }

    pub(super) fn without_nonzero_factors(&self, f: &Poly) -> Poly {
        let mut rest = f.clone();
        for n in &self.nonzero {
            while !rest.is_constant()
                && let Some(quotient) = rest.exact_div(n)
            {
                rest = quotient;
            }
        }
        rest
    }

    /// The irreducible factors of a nonzero polynomial that are not known to be nonzero, simplest first.
    pub(super) fn open_factors(&self, f: &Poly) -> Vec<Poly> {
        let rest = self.without_nonzero_factors(f);
        if rest.total_degree() == 1 {
            return vec![rest.normalized()];
        }
        let mut factors: Vec<Poly> = factor(&rest).factors.into_iter().map(|(factor, _)| factor).collect();
        factors.sort_by_cached_key(|factor| (factor.total_degree(), factor.len(), std::cmp::Reverse(factor.clone())));
        factors
    }

    /// Adds equations. Only the first `saturated` nonzero factors have been taken into account so far.
    fn impose(mut self, mut pending: Vec<Poly>, saturated: usize, parts: &mut Vec<Stratum>) {
        pending.sort_by_key(|f| std::cmp::Reverse((f.total_degree(), f.len())));
        let mut irreducible = vec![];
        while let Some(f) = pending.pop() {
            let reduced = self.reduce(&f);
            if reduced.is_zero() {
                continue;
            }
            let factors = self.open_factors(&reduced);
            if factors.len() != 1 {
                pending.extend(irreducible);
                return self.branch(factors, &pending, saturated, parts);
            }
            irreducible.extend(factors);
        }
        if irreducible.is_empty() {
            return parts.extend(self.saturate(saturated).map(|()| self));
        }
        let mut checked = std::mem::take(&mut self.equations);
        self.equations = Task { known: &checked, ..Task::new(&self.ring, &irreducible) }.run();
        // The basis of a prime ideal is irreducible.
        if !std::mem::take(&mut self.prime) {
            checked.clear();
        }
        checked.extend(irreducible);
        self.settle(checked, parts);
    }

    /// Splits and saturates new equations, of which those in `checked` are known to be irreducible.
    fn settle(mut self, mut checked: Vec<Poly>, parts: &mut Vec<Stratum>) {
        let mut reducible = false;
        // Splitting is cheaper than saturating, so it is tried before as well as after.
        for is_saturated in [false, true] {
            if is_unit(&self.equations) {
                return;
            }
            for g in self.equations.iter().filter(|g| !checked.contains(g)) {
                let factors = self.open_factors(g);
                if factors == std::slice::from_ref(g) {
                    continue;
                }
                let nonlinear = self.equations.iter().filter(|g| g.total_degree() > 1).count();
                if factors.len() <= 1 || nonlinear <= SPLIT_UP_TO_EQUATIONS {
                    let saturated = if is_saturated { self.nonzero.len() } else { 0 };
                    return self.branch(factors, &[], saturated, parts);
                }
                // Unsplit, it still loses its repeated factors and those known to be nonzero.
                let product = Poly::product(&self.ring, &factors).normalized();
                if product != *g {
                    self.equations = Task { known: &self.equations, ..Task::new(&self.ring, &[product]) }.run();
                    return self.settle(vec![], parts);
                }
                reducible = true;
            }
            self.prime = !reducible && self.is_graph_over_hypersurface();
            if !is_saturated {
                checked.clone_from(&self.equations);
                if self.simplify_nonzero().and_then(|()| self.saturate(0)).is_none() {
                    return;
                }
            }
        }
        parts.extend(self.simplify_nonzero().map(|()| self));
    }

    /// One part for each factor: where it vanishes and those before it do not.
    fn branch(mut self, factors: Vec<Poly>, pending: &[Poly], saturated: usize, parts: &mut Vec<Stratum>) {
        for factor in factors {
            self.clone().impose([pending, std::slice::from_ref(&factor)].concat(), saturated, parts);
            self.nonzero.push(factor);
        }
    }

    /// All equations but one define a variable by the others. If that one is irreducible, the ideal is prime.
    fn is_graph_over_hypersurface(&self) -> bool {
        self.equations.iter().filter(|g| self.ring.degree(g.leading_monomial()) > 1).count() <= 1
    }

    /// Rewrites the nonzero factors modulo the equations, unless that adds terms. `None` if one of them vanishes.
    fn simplify_nonzero(&mut self) -> Option<()> {
        for n in std::mem::take(&mut self.nonzero) {
            let reduced = self.reduce(&n);
            if reduced.is_zero() {
                return None;
            }
            if reduced != n && reduced.len() <= n.len() {
                let factors = self.open_factors(&reduced);
                self.nonzero.extend(factors);
            } else if !self.nonzero.contains(&n) {
                self.nonzero.push(n);
            }
        }
        Some(())
    }

    /// Saturates by the nonzero factors from this index on. `None` if nothing is left.
    fn saturate(&mut self, from: usize) -> Option<()> {
        for n in &self.nonzero[from..] {
            let reduced = self.reduce(n);
            if reduced.is_zero() {
                return None;
            }
            if !self.prime && !groebner::is_evidently_regular(&self.equations, &reduced) {
                self.equations =
                    groebner::saturate_basis(&self.equations, if reduced.len() < n.len() { &reduced } else { n });
            }
        }
        self.unsaturated = 0;
        (!is_unit(&self.equations)).then_some(())
    }
}

impl Condition {
    /// Whether no point over the algebraic closure satisfies it.
    pub fn is_empty(&self, ring: &Ring) -> bool {
        self.regions.iter().all(|region| Stratum::everywhere(ring).within(region).is_empty())
    }
}
