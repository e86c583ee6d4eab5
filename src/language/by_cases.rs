//! The one value for every result by cases: its table, its JSON, its single cases, and `at`.
//!
//! A topic supplies a [`Question`], which holds the input and knows how to show the answer in one case.

use std::sync::Arc;

use super::error::{Error, Result};
use super::field::{Field, Fields};
use super::point::Point;
use super::space::{Space, modulus_divides};
use super::value::{Object, Value};
use crate::arith::Rational;
use crate::cases::{Case, Cases, Condition, Region};
use crate::poly::{Fraction, Order, Poly};
use crate::render::{Document, Math, Symbol, Table, prose};

/// The effort allowed for showing that an inequation need not be displayed: about a millisecond.
const PROOF_EFFORT: u64 = 100_000;

/// What was asked. Only the first six methods are needed.
pub trait Question: Sized + Send + Sync + 'static {
    /// The engine's value in one case.
    type Answer: Clone + Send + Sync;

    /// The `of` in JSON, such as `rank`.
    fn of(&self) -> &'static str;

    /// The headings of the columns after "when".
    fn columns(&self) -> Vec<Math>;

    /// One for each column.
    fn cells(&self, space: &Space, answer: &Self::Answer) -> Vec<Math>;

    /// The JSON of a case after `when`, which is also what `G[1].name` gives.
    fn fields<'a>(&'a self, space: &'a Space, answer: &'a Self::Answer) -> Fields<'a>;

    /// A few words that do not depend on how the cases are split, such as "rank 2". `plot`, `tree` and `check` use it.
    fn label(&self, answer: &Self::Answer) -> String;

    /// The answer with values put in for parameters, in the same rings. The point lies in the answer's case.
    fn specialized(&self, space: &Space, answer: &Self::Answer, point: &Point) -> Self::Answer;

    /// What stands in the "when" column, if not the case's condition.
    fn when(&self, _space: &Space, _answer: &Self::Answer) -> Option<Math> {
        None
    }

    /// What stands above the table.
    fn opening(&self, result: &ByCases<Self>) -> Document {
        let summary = result.space.summary(false);
        if summary.is_empty() { Document::new() } else { summary.into() }
    }

    /// What stands in place of the table where there is one case.
    fn single(&self, space: &Space, answer: &Self::Answer) -> Document {
        let mut document = Document::new();
        for (title, cell) in self.columns().into_iter().zip(self.cells(space, answer)) {
            document.line(if title.is_empty() { cell } else { prose![title, ": ", cell] });
        }
        document
    }

    /// Fields of the whole result, after `of`, `vars` and `params`.
    fn result_fields<'a>(&'a self, _result: &'a ByCases<Self>) -> Fields<'a> {
        vec![]
    }

    /// What a result of one case stands for as an operand or an argument, such as the number for a rank.
    fn plain_value(&self, _space: &Space, _answer: &Self::Answer) -> Option<Value> {
        None
    }

    /// As [`Object::verify`].
    fn verify(&self, _result: &ByCases<Self>) -> Option<Result<Document>> {
        None
    }
}

/// `G[1]` and `at(G, a=1)` have this type too. They are results under narrower assumptions, so that every invariant of
/// [`Cases`] holds for them and for the same question.
pub struct ByCases<Q: Question> {
    pub question: Arc<Q>,
    pub space: Arc<Space>,
    /// In `space.parameters`.
    pub cases: Cases<Q::Answer>,
    /// The values that `at` has put in.
    pub fixed: Point,
    /// Whether it is one case that has been picked from a result.
    picked: bool,
}

/// A result by cases without its answers, on the parameters that `at` has not fixed.
pub struct Partition {
    pub of: &'static str,
    /// They name the variables of `cases.params`.
    pub params: Vec<Symbol>,
    /// With the label of each case.
    pub cases: Cases<String>,
}

impl<Q: Question> ByCases<Q> {
    pub fn new(question: Q, space: Space, cases: Cases<Q::Answer>) -> ByCases<Q> {
        let fixed = Point { values: vec![None; space.params.len()] };
        ByCases { question: Arc::new(question), space: Arc::new(space), cases, fixed, picked: false }
    }

    fn narrowed(&self, assumptions: Condition, cases: Vec<Case<Q::Answer>>, fixed: Point) -> Value {
        let (picked, cases) = (cases.len() == 1, Cases { params: self.cases.params.clone(), assumptions, cases });
        Value::object(ByCases { question: self.question.clone(), space: self.space.clone(), cases, fixed, picked })
    }

    fn only(&self) -> Option<&Case<Q::Answer>> {
        if let [only] = &self.cases.cases[..] { Some(only) } else { None }
    }

    /// A condition for display, without what the assumptions say already.
    pub fn beyond_assumptions(&self, condition: &Condition) -> Condition {
        let [assumed] = &self.cases.assumptions.regions[..] else { return self.space.beyond_extension(condition) };
        // Where a = b, the assumption a ≠ 0 comes back as b ≠ 0.
        let follows = |region: &Region, clause: &Vec<Poly>| {
            let failing =
                Condition::from(assumed.and(&Region { zero: [&region.zero[..], clause].concat(), nonzero: vec![] }));
            let is_proved =
                || crate::work::attempt(PROOF_EFFORT, || failing.is_empty(&self.cases.params)) == Some(true);
            assumed.nonzero.contains(clause) || (!assumed.nonzero.is_empty() && is_proved())
        };
        let region = |region: &Region| Region {
            zero: region.zero.iter().filter(|f| !assumed.zero.contains(f)).cloned().collect(),
            nonzero: region.nonzero.iter().filter(|clause| !follows(region, clause)).cloned().collect(),
        };
        Condition { regions: condition.regions.iter().map(region).collect() }
    }

    /// The equations that say which values are fixed.
    fn equations(&self, point: &Point) -> Option<Vec<Poly>> {
        let ring = &self.cases.params;
        let equation = |(v, value): (usize, &Rational)| {
            let difference = &Fraction::from(Poly::variable(ring, v)) - &Fraction::from_rational(ring, value)?;
            Some(difference.numerator().normalized())
        };
        point.values.iter().enumerate().filter_map(|(v, value)| Some((v, value.as_ref()?))).map(equation).collect()
    }

    fn specialized(&self, values: &[(Symbol, Rational)]) -> Result<Value> {
        let mut point = self.fixed.clone();
        for (symbol, value) in values {
            let place = self.space.params.iter().position(|param| param == symbol).ok_or_else(|| {
                let hint = match &self.space.params[..] {
                    [] => "it has no parameters".to_owned(),
                    params => format!("its parameters are {}", Math::symbols(params).to_brief_text()),
                };
                Error::value(format!("`{symbol}` is not a parameter of this result")).with_hint(hint)
            })?;
            if point.values[place].replace(value.clone()).is_some_and(|earlier| earlier != *value) {
                return Err(Error::value(format!("`{symbol}` has another value already")));
            }
        }
        let equations = self.equations(&point).ok_or_else(modulus_divides)?;
        let fixed = Condition::from(Region { zero: equations, nonzero: vec![] });
        let restricted = |condition: &Condition| {
            let rest = condition.map(|f| point.poly(f).normalized());
            let rest = match point.is_complete() {
                true if rest.holds(&Poly::is_zero) => Condition::always(),
                true => Condition::never(),
                false => rest.simplified(&self.cases.params),
            };
            (!rest.regions.is_empty()).then(|| fixed.and(&rest))
        };
        let Some(assumptions) = restricted(&self.cases.assumptions) else {
            let assumed = self.space.param_notation.condition(&self.cases.assumptions).to_brief_text();
            return Err(Error::value(format!("this point is outside the result, which assumes {assumed}")));
        };
        let case = |case: &Case<Q::Answer>| {
            let when = restricted(&case.when)?;
            Some(Case { when, value: self.question.specialized(&self.space, &case.value, &point) })
        };
        Ok(self.narrowed(assumptions, self.cases.cases.iter().filter_map(case).collect(), point))
    }

    fn case_fields<'a>(&'a self, case: &'a Case<Q::Answer>) -> Fields<'a> {
        let when = ("when", Field::When(case.when.clone(), self.space.param_notation.clone()));
        [when].into_iter().chain(self.question.fields(&self.space, &case.value)).collect()
    }
}

impl<Q: Question> From<ByCases<Q>> for Value {
    fn from(result: ByCases<Q>) -> Value {
        Value::object(result)
    }
}

impl<Q: Question> Object for ByCases<Q> {
    fn kind(&self) -> &'static str {
        if self.picked { "case" } else { "cases" }
    }

    fn describe(&self) -> String {
        format!("{} of `{}`", if self.picked { "a case" } else { "the cases" }, self.question.of())
    }

    fn document(&self) -> Document {
        let (notation, assumptions) =
            (&self.space.param_notation, &self.space.beyond_extension(&self.cases.assumptions));
        let mut document = if self.picked { Document::new() } else { self.question.opening(self) };
        if *assumptions != Condition::always() {
            document.line(prose![if self.picked { "when " } else { "assuming " }, notation.condition(assumptions)]);
        }
        if let Some(only) = self.only() {
            document.append(self.question.single(&self.space, &only.value));
            return document;
        }
        let row = |case: &Case<Q::Answer>| {
            let plain = || notation.condition_in_lines(&self.beyond_assumptions(&case.when));
            let when = self.question.when(&self.space, &case.value).unwrap_or_else(plain);
            [when].into_iter().chain(self.question.cells(&self.space, &case.value)).collect()
        };
        let header = [Math::words("when")].into_iter().chain(self.question.columns());
        document.table(Table::new(header, self.cases.cases.iter().map(row)));
        document
    }

    fn fields(&self) -> Fields<'_> {
        let (vars, params) = (Field::symbols(&self.space.vars), Field::symbols(&self.space.params));
        let mut fields = vec![("of", self.question.of().into()), ("vars", vars), ("params", params)];
        fields.extend(self.question.result_fields(self));
        if let Some(only) = self.only().filter(|_| self.picked) {
            fields.extend(self.case_fields(only));
            return fields;
        }
        if self.cases.assumptions != Condition::always() {
            fields
                .push(("assumptions", Field::When(self.cases.assumptions.clone(), self.space.param_notation.clone())));
        }
        fields.push((
            "cases",
            Field::List(self.cases.cases.iter().map(|case| Field::map(self.case_fields(case))).collect()),
        ));
        fields
    }

    fn extra_field(&self, name: &str) -> Option<Value> {
        match name {
            "cases" => self.items().map(Value::from),
            _ => Field::find(self.case_fields(self.only()?), name),
        }
    }

    fn plain_value(&self) -> Option<Value> {
        self.question.plain_value(&self.space, &self.only()?.value)
    }

    fn space(&self) -> Option<&Space> {
        Some(&self.space)
    }

    fn at(&self, point: &[(Symbol, Rational)]) -> Option<Result<Value>> {
        Some(self.specialized(point))
    }

    fn items(&self) -> Option<Vec<Value>> {
        let case = |case: &Case<Q::Answer>| self.narrowed(case.when.clone(), vec![case.clone()], self.fixed.clone());
        (!self.picked).then(|| self.cases.cases.iter().map(case).collect())
    }

    fn partition(&self) -> Option<Partition> {
        let free: Vec<usize> = (0..self.space.params.len()).filter(|&v| self.fixed.values[v].is_none()).collect();
        let ring = self.cases.params.sibling(free.len(), Order::Grevlex);
        let fixed = self.equations(&self.fixed)?;
        let on_free = |condition: &Condition| {
            let mut rest = condition.clone();
            rest.regions.iter_mut().for_each(|region| region.zero.retain(|f| !fixed.contains(f)));
            rest.map(|f| f.mapped(&ring, |v| free.partition_point(|&other| other < v)))
        };
        let case = |case: &Case<Q::Answer>| Case { when: on_free(&case.when), value: self.question.label(&case.value) };
        let (assumptions, cases) = (on_free(&self.cases.assumptions), self.cases.cases.iter().map(case).collect());
        let params = free.iter().map(|&v| self.space.params[v].clone()).collect();
        Some(Partition { of: self.question.of(), params, cases: Cases { params: ring.clone(), assumptions, cases } })
    }

    fn verify(&self) -> Option<Result<Document>> {
        self.question.verify(self)
    }
}
