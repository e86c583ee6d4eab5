//! Worked steps: long division, Buchberger's algorithm, and the branchings of a comprehensive system.

use super::{definitions, free_letter, numbered};
use crate::cases::{Branch, Condition, Region};
use crate::groebner::{Division, Outcome, Trace};
use crate::language::builtins::prelude::*;
use crate::poly::{Fraction, Poly};

/// A result, displayed after its steps if there are any.
pub fn after(steps: Option<Document>, result: Value) -> Value {
    let Some(mut document) = steps else { return result };
    document.heading("Result").append(result.document());
    result.shown_as(document)
}

/// Each row sets a multiple of a divisor below what is left, so that the rule under it is the bar of the subtraction.
pub fn long_division(space: &Space, f: &Fraction, divisors: &[Fraction], division: &Division) -> Document {
    let (letter, show) = (free_letter(space, &["f", "g", "p"]), |f: &Fraction| space.notation.fraction(f));
    let (mut rest, mut rows) = (f.clone(), vec![]);
    for (divisor, term) in &division.steps {
        let taken = divisor.map_or(term.clone(), |index| term * &divisors[index]);
        rows.push(match divisor {
            Some(index) => vec![
                Math::stacked([show(&rest), Math::sum([(true, show(&taken).parenthesized())])]),
                space.notation.combination([(term.clone(), numbered(letter, *index))]),
            ],
            None => vec![show(&rest), Math::default(), show(term)],
        });
        rest = &rest - &taken;
    }
    rows.push(vec![show(&rest)]);
    let mut header = vec!["left to divide", "subtract", "to the remainder"];
    if division.remainder.is_zero() {
        header.pop();
    }
    let mut document = Document::new();
    document.heading("Long division").line(space.summary(true)).indented(definitions(space, letter, divisors).into());
    document.table(Table::new(header, rows));
    document
}

pub fn buchberger(space: &Space, trace: &Trace) -> Document {
    let (letter, show) = (free_letter(space, &["f", "g", "p"]), |f: &Fraction| space.notation.fraction(f));
    let name = |index: usize| numbered(letter, index);
    let mut document = Document::new();
    document.heading("Buchberger's algorithm").line(space.summary(true));
    document.indented(definitions(space, letter, &trace.elements[..trace.generators]).into());
    let row = |(pair, outcome): &([usize; 2], Outcome)| {
        let [s, remainder, sequel] = match outcome {
            Outcome::Coprime => [Math::default(), Math::default(), "skip: coprime leading monomials".into()],
            Outcome::Chained(link) => [Math::default(), Math::default(), prose!["skip: chained through ", name(*link)]],
            Outcome::Divided { s_polynomial, remainder, added, .. } => {
                let new = added.map(|index| prose!["add ", name(index).equals(show(&trace.elements[index]))]);
                [show(s_polynomial), show(remainder), new.unwrap_or_default()]
            }
        };
        vec![Math::commas(pair.map(name)), s, remainder, sequel]
    };
    if !trace.steps.is_empty() {
        document.table(Table::new(["pair", "S-polynomial", "remainder", "so"], trace.steps.iter().map(row)));
    }
    let lead =
        |index: usize| Some(trace.elements[index].numerator()).filter(|f| !f.is_zero()).map(Poly::leading_monomial);
    let is_needless = |&index: &usize| {
        let Some(own) = lead(index) else { return true };
        let divides =
            |other: usize| lead(other).is_some_and(|m| space.ring.divides(m, own) && (m != own || other < index));
        (0..trace.elements.len()).any(divides)
    };
    let needless: Vec<Math> = (0..trace.elements.len()).filter(is_needless).map(name).collect();
    let has_constant = (0..trace.elements.len()).filter_map(lead).any(|monomial| space.ring.degree(monomial) == 0);
    document.line(match needless.is_empty() {
        _ if has_constant => "A nonzero constant lies in the ideal, so the basis is 1.".into(),
        true => "No pair is left. Each element is now reduced by the others.".into(),
        false => prose![
            "No pair is left. The leading monomials make ",
            Math::commas(needless),
            " redundant; the others are reduced by each other."
        ],
    });
    document
}

/// The course of the algorithm from each of its starting sets.
pub fn branchings(space: &Space, trees: &[Branch]) -> Document {
    let mut document = Document::new();
    for (index, tree) in trees.iter().enumerate() {
        describe(space, tree, &(index + 1).to_string(), &mut document);
    }
    document
}

fn describe(space: &Space, branch: &Branch, label: &str, document: &mut Document) {
    let params = &space.param_notation;
    let place = branch.site.region();
    let all =
        |polys: &[Poly], relation| Math::joined(polys.iter().map(|f| params.comparison(f, relation)), " and ".into());
    let basis = |polys: &[Poly]| Math::commas(polys.iter().map(|f| space.notation.poly(f)));
    let mut body = Document::new();
    body.line(match space.beyond_extension(&place.into()) {
        anywhere if anywhere == Condition::always() => "Start with no condition.".into(),
        condition => prose!["Assume ", params.condition(&condition), "."],
    });
    match &branch.consistency[..] {
        [] => {}
        [only] if only.is_constant() => {
            body.line("The ideal holds a nonzero constant here, so there is no solution.");
        }
        conditions => {
            let elsewhere = params.condition(&Region { zero: vec![], nonzero: vec![conditions.to_vec()] }.into());
            body.line(prose![
                "The equations imply ",
                all(conditions, Relation::Equal),
                ", so there is no solution if ",
                elsewhere,
                "."
            ]);
        }
    }
    if !branch.members.is_empty() && (branch.settled.is_some() || !branch.pivots.is_empty()) {
        body.line(prose!["The basis, with the parameters as the last variables, gives ", basis(&branch.members), "."]);
    }
    if !branch.pivots.is_empty() {
        let vanishing =
            Math::joined(branch.pivots.iter().map(|f| params.comparison(f, Relation::Equal)), " or ".into());
        body.line(prose!["A leading coefficient vanishes if ", vanishing, "."]);
    }
    if let Some((_, settled)) = &branch.settled {
        let when = match (&branch.pivots[..], &branch.consistency[..]) {
            ([], []) => "Reduced by each other, they have no leading coefficient that can vanish, so".into(),
            ([], _) => "Otherwise".into(),
            (pivots, []) => prose!["If ", all(pivots, Relation::NotEqual), ","],
            (pivots, conditions) => {
                prose!["If ", all(conditions, Relation::Equal), " and ", all(pivots, Relation::NotEqual), ","]
            }
        };
        let elements = if settled.polys.is_empty() { Math::number(0) } else { basis(&settled.polys) };
        body.line(prose![when, " the basis is ", elements, format!(", of dimension {}.", settled.dimension)]);
    }
    let labels: Vec<String> = (1..=branch.children.len()).map(|child| format!("{label}.{child}")).collect();
    if !labels.is_empty() {
        body.line(format!(
            "The rest is left to step{} {}.",
            if labels.len() == 1 { "" } else { "s" },
            labels.join(", ")
        ));
    }
    document.heading(format!("Step {label}")).indented(body);
    branch.children.iter().zip(&labels).for_each(|(child, label)| describe(space, child, label, document));
}
