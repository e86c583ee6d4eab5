//! `count(F, over=reals)`: reading its assumptions, and its value.

use std::sync::Arc;

use super::display::{self, Roots};
use crate::arith::{Int, Rational};
use crate::cases::{Constraint, RealCase, RealCases, Signs, count_real};
use crate::groebner::with_proofs;
use crate::language::builtins::algebra::verification::{checklist, failure};
use crate::language::builtins::prelude::*;
use crate::poly::Poly;
use crate::work;

/// Each inequality on the unknowns doubles or triples the number of quadratic forms.
const MOST_WANTED: usize = 8;

/// The number of real solutions, on the parameters that `at` has not fixed.
#[derive(Clone)]
pub struct RealCount {
    pub space: Arc<Space>,
    pub cases: RealCases,
    problem: Arc<Problem>,
    fixed: Vec<(Symbol, Rational)>,
    /// Whether it is one case that has been picked from a result.
    picked: bool,
}

struct Problem {
    polys: Vec<Poly>,
    wanted: Vec<Constraint>,
    assumptions: Vec<Vec<Constraint>>,
    /// `where=`, as it was written.
    stated: Option<Logic>,
}

impl Problem {
    fn count(&self, space: &Space) -> RealCases {
        count_real(&space.unknowns, &space.parameters, &self.polys, &self.wanted, &self.assumptions)
    }
}

fn both(first: &[Vec<Constraint>], second: &[Vec<Constraint>]) -> Vec<Vec<Constraint>> {
    let joined = first.iter().flat_map(|a| second.iter().map(move |b| [&a[..], b].concat()));
    joined.inspect(|region| work::spend(10 * region.len())).collect()
}

/// Lists of constraints in `space.ring`, one of which holds exactly where a condition has this truth value.
fn regions(logic: &Logic, holds: bool, space: &Space) -> Result<Vec<Vec<Constraint>>> {
    let each = |parts: &[Logic]| parts.iter().map(|part| regions(part, holds, space)).collect::<Result<Vec<_>>>();
    Ok(match (logic, holds) {
        (Logic::Constant(truth), _) => Vec::from_iter((*truth == holds).then(Vec::new)),
        (Logic::Not(inner), _) => regions(inner, !holds, space)?,
        (Logic::Or(parts), true) | (Logic::And(parts), false) => each(parts)?.concat(),
        (Logic::Or(parts) | Logic::And(parts), _) => {
            each(parts)?.iter().fold(vec![vec![]], |all, part| both(&all, part))
        }
        (Logic::Predicate(value), _) => {
            return Err(Error::kind(format!("expected equations and inequalities, but found {}", value.describe())));
        }
        (Logic::Compare(left, relation, right), _) => {
            let [left, right] = [space.image(left)?, space.image(right)?];
            let (difference, signs) = (&left - &right, display::signs(*relation));
            let is_order = !matches!(relation, Relation::Equal | Relation::NotEqual);
            let poly = if is_order {
                difference.numerator() * difference.denominator()
            } else {
                difference.numerator().clone()
            };
            let poles = [left.denominator(), right.denominator()].into_iter().filter(|pole| !pole.is_constant());
            let defined = poles.map(|pole| Constraint { poly: pole.clone(), signs: Signs::NONZERO });
            vec![defined.chain([Constraint { poly, signs: if holds { signs } else { signs.complement() } }]).collect()]
        }
    })
}

pub fn count(call: &Call, roles: Roles) -> Result<Value> {
    let space = call.space_without_assumptions(&[&call[0]], roles)?;
    if space.ring.field().is_some() {
        return Err(call[0].error("this was computed modulo a prime, so it has no real solutions to count"));
    }
    let mut problem =
        Problem { polys: space.polys(&call[0])?, wanted: vec![], assumptions: vec![vec![]], stated: None };
    for quotient in call[0].value.expressions().iter().filter(|expression| !expression.is_polynomial()) {
        let pole = space.image(&quotient.denominator())?.numerator().aligned_last(&space.parameters);
        problem.assumptions[0].push(Constraint { poly: pole, signs: Signs::NONZERO });
    }
    for item in call.option("where").map_or(vec![], Argument::leaves) {
        let mut found = regions(&item.logic()?, true, &space).map_err(|error| error.at(item.span))?;
        if found.iter().flatten().all(|c| c.poly.support().iter().all(|&variable| variable >= space.vars.len())) {
            found.iter_mut().flatten().for_each(|c| c.poly = c.poly.aligned_last(&space.parameters));
            problem.assumptions = both(&problem.assumptions, &found);
        } else if let [region] = &found[..] {
            let (equations, others): (Vec<_>, Vec<_>) = region.iter().cloned().partition(|c| c.signs == Signs::ZERO);
            problem.polys.extend(equations.into_iter().map(|c| c.poly));
            problem.wanted.extend(others);
        } else {
            let error = item.error("a condition on the unknowns cannot have alternatives");
            return Err(error.with_hint("count each alternative by itself, or write x < -1 or x > 1 as x^2 > 1"));
        }
        if problem.wanted.len() > MOST_WANTED {
            return Err(item.error(format!("there can be at most {MOST_WANTED} inequalities on the unknowns")));
        }
    }
    problem.stated = call.option("where").map(Argument::logic).transpose()?;
    match (RealCount::new(space, problem, vec![]), call.option("where")) {
        (result, Some(option)) if result.cases.cases.is_empty() => {
            Err(option.error("no real values of the parameters meet these assumptions"))
        }
        (result, _) => Ok(Value::object(result)),
    }
}

impl RealCount {
    fn new(space: Space, problem: Problem, fixed: Vec<(Symbol, Rational)>) -> RealCount {
        let cases = problem.count(&space);
        RealCount { space: Arc::new(space), cases, problem: Arc::new(problem), fixed, picked: false }
    }

    /// For each case a few words, such as "2 real solutions", and its condition.
    pub fn legend(&self) -> Vec<(String, String)> {
        let roots = Roots::unnamed();
        let condition =
            |case: &RealCase| roots.condition(&case.when, &self.space.param_notation, false).to_brief_text();
        self.cases.cases.iter().map(|case| (super::label(case.count, "real "), condition(case))).collect()
    }

    fn only(&self) -> Option<&RealCase> {
        if let [only] = &self.cases.cases[..] { Some(only) } else { None }
    }

    /// Counts again, with values for some parameters.
    fn specialized(&self, values: &[(Symbol, Rational)]) -> Result<Value> {
        let (space, mut fixed) = (&*self.space, self.fixed.clone());
        for (symbol, value) in values {
            match fixed.iter().find(|earlier| earlier.0 == *symbol) {
                Some(earlier) if earlier.1 == *value => {}
                Some(_) => return Err(Error::value(format!("`{symbol}` has another value already"))),
                None if space.params.contains(symbol) => fixed.push((symbol.clone(), value.clone())),
                None => {
                    let hint = format!("its parameters are {}", Math::symbols(&space.params).to_brief_text());
                    let hint = if space.params.is_empty() { "it has no parameters".to_owned() } else { hint };
                    return Err(Error::value(format!("`{symbol}` is not a parameter of this result")).with_hint(hint));
                }
            }
        }
        let value = |param: &Symbol| fixed.iter().find(|entry| entry.0 == *param).map(|entry| entry.1.clone());
        let point = Point { values: space.params.iter().map(value).collect() };
        let outside = || Error::value("this point is outside the result, whose assumptions it does not meet");
        if self.picked && !point.is_complete() {
            return Err(Error::value("a single case needs values for all its parameters")
                .with_hint("use at on the whole result"));
        } else if point.is_complete() {
            let sign = |f: &Poly| point.poly(f).as_constant().unwrap_or_default().cmp(&Int::ZERO);
            self.cases.locate(&sign).ok_or_else(outside)?;
        }
        let free: Vec<_> = space.params.iter().filter(|param| value(param).is_none()).cloned().collect();
        let narrow = Space::new(space.vars.clone(), free, space.unknowns.clone());
        let image = |f: &Poly| {
            let (ring, before) = match f.ring().variables() == space.ring.variables() {
                true => (&narrow.ring, space.vars.len()),
                false => (&narrow.parameters, 0),
            };
            let gone = |variable: usize| point.values[..variable.saturating_sub(before)].iter().flatten().count();
            point.poly(f).mapped(ring, |variable| variable - gone(variable))
        };
        let constraints =
            |list: &Vec<Constraint>| list.iter().map(|c| Constraint { poly: image(&c.poly), signs: c.signs }).collect();
        let problem = Problem {
            polys: self.problem.polys.iter().map(image).collect(),
            wanted: constraints(&self.problem.wanted),
            assumptions: self.problem.assumptions.iter().map(constraints).collect(),
            stated: self.problem.stated.clone(),
        };
        let result = RealCount { picked: point.is_complete(), ..RealCount::new(narrow, problem, fixed.clone()) };
        if result.cases.cases.is_empty() { Err(outside()) } else { Ok(Value::object(result)) }
    }

    fn case_fields(&self, case: &RealCase) -> Fields<'static> {
        let notation = &self.space.param_notation;
        let text = Roots::new(&self.cases).condition(&case.when, notation, false).to_text();
        let mut fields = display::fields(&case.when, notation);
        fields.extend([("condition", text.into()), ("count", super::field(case.count))]);
        fields
    }
}

impl Object for RealCount {
    fn kind(&self) -> &'static str {
        if self.picked { "case" } else { "cases" }
    }

    fn describe(&self) -> String {
        format!("{} of a real `count`", if self.picked { "a case" } else { "the cases" })
    }

    fn document(&self) -> Document {
        let (mut document, notation, roots) = (Document::new(), &self.space.param_notation, Roots::new(&self.cases));
        let summary = self.space.summary(false);
        if !self.picked && !summary.is_empty() {
            document.line(summary);
        }
        if !self.fixed.is_empty() {
            let values = self.fixed.iter().map(|(symbol, value)| Math::symbol(symbol).equals(Math::rational(value)));
            document.line(prose!["when ", Math::joined(values, " and ".into())]);
        }
        if let Some(stated) = self.problem.stated.as_ref().filter(|_| !self.picked) {
            document.line(prose!["with ", stated.math()]);
        }
        match self.only() {
            Some(only) if self.space.params.is_empty() => document.line(super::label(only.count, "real ")),
            Some(only) => {
                let when = roots.condition(&only.when, notation, false);
                let lead = if when.to_text() == "always" { ", " } else { " when " };
                document.line(prose![super::label(only.count, "real "), lead, when])
            }
            None => {
                let row =
                    |case: &RealCase| vec![roots.condition(&case.when, notation, true), super::number(case.count)];
                document.table(Table::new(["when", "real solutions"], self.cases.cases.iter().map(row)))
            }
        };
        document.append(roots.notes(notation));
        if !self.cases.pruned {
            document
                .line("These conditions are exact but not simplified: some alternatives may hold at no real point.");
        }
        document
    }

    fn fields(&self) -> Fields<'_> {
        let (vars, params) = (Field::symbols(&self.space.vars), Field::symbols(&self.space.params));
        let mut fields = vec![("of", "count".into()), ("vars", vars), ("params", params), ("over", "reals".into())];
        match self.only().filter(|_| self.picked) {
            Some(only) => fields.extend(self.case_fields(only)),
            None => {
                let cases = self.cases.cases.iter().map(|case| Field::map(self.case_fields(case)));
                fields.extend([("simplified", self.cases.pruned.into()), ("cases", Field::List(cases.collect()))]);
            }
        }
        fields
    }

    fn extra_field(&self, name: &str) -> Option<Value> {
        match name {
            "cases" => self.items().map(Value::from),
            _ => Field::find(self.case_fields(self.only()?), name),
        }
    }

    fn plain_value(&self) -> Option<Value> {
        super::value(self.only()?.count)
    }

    fn verify(&self) -> Option<Result<Document>> {
        let again = with_proofs(|| self.problem.count(&self.space));
        Some(match self.cases.cases.iter().all(|case| again.cases.contains(case)) {
            true => Ok(checklist([super::RECOUNTED])),
            false => Err(failure("counting again with proved bases gives other cases")),
        })
    }

    fn at(&self, point: &[(Symbol, Rational)]) -> Option<Result<Value>> {
        Some(self.specialized(point))
    }

    fn items(&self) -> Option<Vec<Value>> {
        let case = |case: &RealCase| {
            let cases = RealCases { cases: vec![case.clone()], ..self.cases.clone() };
            Value::object(RealCount { cases, picked: true, ..self.clone() })
        };
        (!self.picked).then(|| self.cases.cases.iter().map(case).collect())
    }
}
