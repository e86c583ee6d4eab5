//! `plot` and `tree`.

use std::cmp::Ordering;

use num_traits::ToPrimitive;

use super::count::RealCount;
use super::prelude::*;
use crate::arith::Rational;
use crate::cases::{Case, Cases, Condition, Count, Decision, RealCase};
use crate::language::by_cases::Partition;
use crate::language::expression::{ring, symbols_of};
use crate::poly::Poly;
use crate::render::picture::{Interval, Picture};
use crate::render::plot::{self, Captions, Entry, FARTHEST, Plot, Signs};
use crate::render::tree::Tree;

/// A larger tree is too hard to read, so its deeper branches are folded.
const MOST_QUESTIONS: usize = 40;

pub const TOPIC: Topic = Topic {
    title: "Pictures",
    builtins: &[
        Builtin {
            signature: "plot(result, symbol=...)",
            help: "The real parameter line or plane of a result by cases, with each case in its colour. Also the \
                   curves of equations in two symbols, and the regions of inequalities. A setting such as c=1 fixes a \
                   further parameter, and a=-2..2 or a=[0, 1/2] gives the range of an axis.",
            example: "plot(cgs([a*x + y = 1, x + b*y = 1], params=[a, b]))\nplot(y^2 = x^2*(x - 1), x=-1..3)",
            run: plot,
        },
        Builtin {
            signature: "tree(result)",
            help: "The cases of a result as a decision tree. Each step asks whether one polynomial in the parameters \
                   is zero.",
            example: "tree(cgs([a*x = b], params=[a, b]))",
            run: tree,
        },
    ],
};

type Locate = Box<dyn Fn(Signs) -> Option<usize>>;
type Describe = Box<dyn Fn(&Point) -> Vec<Entry>>;

/// What is to be plotted: a partition of the real space of some symbols.
struct Subject {
    symbols: Vec<Symbol>,
    /// For each symbol, the one value that the assumptions leave it.
    pinned: Vec<Option<Rational>>,
    /// As in [`plot::Partition`], in the ring of the symbols.
    loci: Vec<Vec<Poly>>,
    locate: Locate,
    /// The legend, given the values that are fixed.
    entries: Describe,
    elsewhere: Option<String>,
}

/// Every system whose zeros may bound the condition.
fn loci(condition: &Condition) -> Vec<Vec<Poly>> {
    let systems = condition.regions.iter().flat_map(|region| {
        region.nonzero.iter().map(|clause| [&region.zero[..], clause].concat()).chain([region.zero.clone()])
    });
    systems.collect()
}

/// Values with their conditions, numbered if there are several.
fn numbered(rows: Vec<(String, String)>) -> Vec<Entry> {
    let count = rows.len();
    let badge = |number: usize| if count > 1 { number.to_string() } else { String::new() };
    rows.into_iter()
        .zip(1..)
        .map(|((value, condition), number)| Entry { badge: badge(number), value, condition })
        .collect()
}

fn outside() -> Option<String> {
    Some("outside the assumptions".to_owned())
}

/// The values of the variables that have a linear equation to themselves.
fn pinned(cases: &Cases<String>) -> Vec<Option<Rational>> {
    let mut values = vec![None; cases.params.variables()];
    if let [region] = &cases.assumptions.simplified(&cases.params).regions[..] {
        for f in region.zero.iter().filter(|f| f.total_degree() == 1 && f.support().len() == 1) {
            let (variable, coefficients) = (f.support()[0], f.to_univariate(f.support()[0]));
            values[variable] = Some(-Rational::new(coefficients[0].to_big(), coefficients[1].to_big()));
        }
    }
    values
}

fn of_cases(Partition { params, cases, .. }: Partition) -> Result<Subject> {
    if cases.params.field().is_some() {
        return Err(Error::value("this was computed modulo a prime, so it has no real points")
            .with_hint("tree shows its cases"));
    }
    let (notation, listed) = (Notation::new(&params[..]), cases.clone());
    let entries = move |fixed: &Point| {
        let entry = |Case { when, value }: &Case<String>| {
            let is_slice = fixed.values.iter().any(Option::is_some);
            let sliced = is_slice.then(|| when.map(|f| fixed.poly(f)).simplified(&listed.params));
            let when = sliced.as_ref().filter(|sliced| !sliced.regions.is_empty()).unwrap_or(when);
            let condition =
                if *when == Condition::always() { String::new() } else { notation.condition(when).to_brief_text() };
            (value.clone(), condition)
        };
        numbered(listed.cases.iter().map(entry).collect())
    };
    let (pinned, loci) = (pinned(&cases), cases.cases.iter().flat_map(|case| loci(&case.when)).collect());
    let locate = move |sign: Signs| cases.cases.iter().position(|case| case.when.holds(&|f| sign(f).is_eq()));
    Ok(Subject {
        symbols: params,
        pinned,
        loci,
        locate: Box::new(locate),
        entries: Box::new(entries),
        elsewhere: outside(),
    })
}

fn of_real_count(count: &RealCount) -> Subject {
    let (symbols, cases) = (count.space.params.clone(), count.cases.clone());
    // Any other number in a region would be taken for its count.
    let entry = |(case, (value, condition)): (&RealCase, _)| {
        let badge = if let Count::Finite(count) = case.count { count.to_string() } else { "∞".to_owned() };
        Entry { badge, value, condition }
    };
    let entries: Vec<Entry> = cases.cases.iter().zip(count.legend()).map(entry).collect();
    Subject {
        pinned: vec![None; symbols.len()],
        symbols,
        loci: cases.polynomials().into_iter().map(|f| vec![f]).collect(),
        locate: Box::new(move |sign| cases.locate(&sign)),
        entries: Box::new(move |_| entries.clone()),
        elsewhere: outside(),
    }
}

/// A condition on the signs of polynomials.
enum Test {
    /// The numerator and the denominator of the difference of the sides.
    Compare([Poly; 2], Relation),
    /// Whether all parts must hold, or one.
    Joined(bool, Vec<Test>),
    Not(Box<Test>),
}

impl Test {
    fn new(logic: &Logic, symbols: &[Symbol], polys: &mut Vec<Poly>) -> Result<Test> {
        Ok(match logic {
            Logic::Constant(truth) => Test::Joined(*truth, vec![]),
            Logic::Compare(left, relation, right) => {
                let difference =
                    left.minus(right)?.in_ring(&ring(symbols.len()), symbols).expect("there is no modulus");
                let parts = [difference.numerator().clone(), difference.denominator().clone()];
                polys.extend(parts.clone());
                Test::Compare(parts, *relation)
            }
            Logic::And(parts) | Logic::Or(parts) => {
                let parts = parts.iter().map(|part| Test::new(part, symbols, polys)).collect::<Result<_>>()?;
                Test::Joined(matches!(logic, Logic::And(_)), parts)
            }
            Logic::Not(inner) => Test::Not(Box::new(Test::new(inner, symbols, polys)?)),
            Logic::Predicate(value) => return Err(Error::kind(format!("{} cannot be plotted", value.describe()))),
        })
    }

    fn holds(&self, sign: Signs) -> bool {
        match self {
            Test::Compare([top, bottom], relation) => {
                let sign = match sign(bottom) {
                    Ordering::Equal => return false,
                    Ordering::Less => sign(top).reverse(),
                    Ordering::Greater => sign(top),
                };
                match relation {
                    Relation::Equal => sign.is_eq(),
                    Relation::NotEqual => sign.is_ne(),
                    Relation::Less => sign.is_lt(),
                    Relation::LessOrEqual => sign.is_le(),
                    Relation::Greater => sign.is_gt(),
                    Relation::GreaterOrEqual => sign.is_ge(),
                }
            }
            Test::Joined(true, parts) => parts.iter().all(|part| part.holds(sign)),
            Test::Joined(false, parts) => parts.iter().any(|part| part.holds(sign)),
            Test::Not(inner) => !inner.holds(sign),
        }
    }
}

/// Each item of a list is a case, and so are the points that several have in common.
fn of_conditions(call: &Call, named: &[Symbol]) -> Result<Subject> {
    let condition = |item: &Argument| match item.value.as_expression() {
        Some(f) if f.as_symbol().is_none() && !f.symbols().is_empty() => {
            Ok(Logic::Compare(f, Relation::Equal, Expression::integer(0)))
        }
        _ => item
            .value
            .as_logic()
            .ok_or_else(|| item.expected("a result by cases, or an equation such as x^2 + y^2 = 1")),
    };
    let conditions = call[0].items().iter().map(condition).collect::<Result<Vec<_>>>()?;
    let mut symbols = symbols_of(conditions.iter().flat_map(Logic::expressions));
    // A symbol that only the settings name is an axis too, as y is in plot(x = 1, y=0..1).
    symbols.extend(named.iter().filter(|symbol| !symbols.contains(symbol)).cloned().collect::<Vec<_>>());
    let declared = call.scope.declared(Role::Unknown).unwrap_or_default();
    symbols.sort_by_key(|symbol| {
        (declared.iter().position(|other| other == symbol).unwrap_or(usize::MAX), symbol.clone())
    });
    let mut polys = vec![];
    let tests = conditions.iter().map(|logic| Test::new(logic, &symbols, &mut polys)).collect::<Result<Vec<_>>>()?;
    let labels = conditions.iter().map(|logic| logic.math().to_brief_text());
    let common = (tests.len() > 1).then(|| if tests.len() == 2 { "both" } else { "more than one" }.to_owned());
    let entries = numbered(labels.chain(common).map(|value| (value, String::new())).collect());
    let locate = move |sign: Signs| {
        let mut holding = (0..tests.len()).filter(|&index| tests[index].holds(sign));
        holding.next().map(|first| if holding.next().is_some() { tests.len() } else { first })
    };
    let loci = polys.into_iter().map(|f| vec![f]).collect();
    let (pinned, entries) = (vec![None; symbols.len()], Box::new(move |_: &Point| entries.clone()));
    Ok(Subject { symbols, pinned, loci, locate: Box::new(locate), entries, elsewhere: None })
}

enum Setting {
    Value(Rational),
    Range(Interval),
}

/// `a=1`, `a=-2..2` or `a=[0, 1/2]`.
fn setting(symbol: &Symbol, argument: &Argument) -> Result<Setting> {
    let expected = || argument.error(format!("`{symbol}` needs a number to fix it, or a range such as {symbol}=-2..2"));
    let numbers =
        argument.items().iter().map(|item| item.value.as_expression()?.as_rational()).collect::<Option<Vec<_>>>();
    let numbers = numbers.ok_or_else(expected)?;
    match (&numbers[..], argument.value.as_list()) {
        ([only], None) => Ok(Setting::Value(only.clone())),
        ([low, .., high], _) if low < high => {
            let [low, high] = [low, high].map(|end| end.to_f64().unwrap_or(f64::NAN));
            let reach = low.abs().max(high.abs());
            match reach < FARTHEST && high - low > (1e-9 * reach).max(1.0 / FARTHEST) {
                true => Ok(Setting::Range(Interval { low, high })),
                false => Err(argument.error("this range is too narrow or too far out to be drawn")),
            }
        }
        _ => Err(argument.error(format!("a range goes from a lower number to a higher one, as in {symbol}=-2..2"))),
    }
}

struct Plotted {
    plot: Plot,
    axes: Vec<Symbol>,
}

impl Object for Plotted {
    fn kind(&self) -> &'static str {
        "plot"
    }

    fn document(&self) -> Document {
        Document::verbatim(&self.plot.text)
    }

    fn fields(&self) -> Fields<'_> {
        let numbers = |wanted: bool| {
            (1..).zip(&self.plot.in_view).filter(|case| *case.1 == wanted).map(|case| case.0).collect::<Vec<usize>>()
        };
        vec![
            ("axes", Field::symbols(&self.axes)),
            ("in_view", numbers(true).into()),
            ("out_of_view", numbers(false).into()),
        ]
    }

    fn picture(&self) -> Option<Picture> {
        Some(self.plot.picture.clone())
    }
}

/// The symbols that are left as axes, by index, once the others are fixed.
fn axes(call: &Call, subject: &Subject, fixed: &mut Point, ranges: &[Option<Interval>]) -> Result<Vec<usize>> {
    let mut free: Vec<usize> = (0..ranges.len()).filter(|&v| fixed.values[v].is_none()).collect();
    for v in free.clone().into_iter().rev().filter(|&v| ranges[v].is_none()) {
        if free.len() > 1 && subject.pinned[v].is_some() {
            fixed.values[v].clone_from(&subject.pinned[v]);
            free.retain(|&other| other != v);
        }
    }
    // A symbol on which no case depends needs neither an axis nor a value.
    let is_idle = |v: usize| ranges[v].is_none() && subject.loci.iter().flatten().all(|f| f.degree_in(v) == 0);
    while let Some(place) = free.iter().rposition(|&v| is_idle(v)).filter(|_| free.len() > 2) {
        free.remove(place);
    }
    let names: Vec<Symbol> = free.iter().map(|&v| subject.symbols[v].clone()).collect();
    match names.len() {
        0 => Err(call[0].error("there is no free parameter to plot along")),
        1 | 2 => Ok(free),
        _ => {
            let others: Vec<String> = names[2..].iter().map(|symbol| format!("{symbol}=1")).collect();
            let error =
                call[0].error(format!("a plot has two axes, but {} are free", Math::symbols(&names).to_brief_text()));
            Err(error.with_hint(format!("fix the others, as in plot({}, {})", call[0].text(), others.join(", "))))
        }
    }
}

fn plot(call: &Call) -> Result<Value> {
    let read = |(name, argument): &(&str, Argument)| {
        let symbol = Symbol::new(*name);
        Ok((symbol.clone(), setting(&symbol, argument)?, argument.span))
    };
    let settings = call.options.iter().map(read).collect::<Result<Vec<_>>>()?;
    let ranged: Vec<Symbol> =
        settings.iter().filter(|s| matches!(s.1, Setting::Range(_))).map(|s| s.0.clone()).collect();
    let subject = match (call[0].value.as_object().and_then(Object::partition), call[0].value.downcast()) {
        (Some(partition), _) => of_cases(partition)?,
        (_, Some(count)) => of_real_count(count),
        _ => of_conditions(call, &ranged)?,
    };
    let symbols = &subject.symbols;
    let (mut fixed, mut ranges) = (Point { values: vec![None; symbols.len()] }, vec![None; symbols.len()]);
    for (symbol, setting, span) in settings {
        let place = symbols.iter().position(|other| *other == symbol);
        let place =
            place.ok_or_else(|| Error::value(format!("there is no `{symbol}` to set in this plot")).at(span))?;
        match setting {
            Setting::Range(range) => ranges[place] = Some(range),
            Setting::Value(value) => fixed.values[place] = Some(value),
        }
    }
    let free = axes(call, &subject, &mut fixed, &ranges)?;

    let plane = ring(free.len());
    let restricted = |f: &Poly| fixed.poly(f).mapped(&plane, |v| free.partition_point(|&other| other < v));
    let images = std::cell::RefCell::new(std::collections::HashMap::new());
    let locate = |sign: Signs| {
        (subject.locate)(&|f| sign(images.borrow_mut().entry(f.clone()).or_insert_with(|| restricted(f))))
    };
    let loci = subject.loci.iter().map(|system| system.iter().map(restricted).collect()).collect();
    let values: Vec<String> = symbols
        .iter()
        .zip(&fixed.values)
        .filter_map(|(symbol, value)| Some(format!("{symbol} = {}", value.as_ref()?)))
        .collect();
    let (axes, ranges): (Vec<Symbol>, Vec<_>) = free.iter().map(|&v| (symbols[v].clone(), ranges[v])).unzip();
    let captions = Captions {
        axes: axes.iter().map(Symbol::to_string).collect(),
        heading: if values.is_empty() { String::new() } else { format!("with {}", values.join(", ")) },
        entries: (subject.entries)(&fixed),
        elsewhere: subject.elsewhere.clone(),
    };
    Ok(Value::object(Plotted { plot: Plot::new(&plot::Partition { loci, locate: &locate }, &captions, &ranges), axes }))
}

struct Decided {
    decision: Decision,
    cases: Cases<String>,
    notation: Notation,
}

impl Decided {
    fn tree(&self, decision: &Decision) -> Tree {
        match decision {
            Decision::Question(f, branches) => {
                let branches = ["≠ 0", "= 0"]
                    .into_iter()
                    .zip(&**branches)
                    .map(|(answer, branch)| (answer.to_owned(), self.tree(branch)));
                Tree { label: self.notation.poly(f).to_brief_text(), case: None, branches: branches.collect() }
            }
            Decision::Leaf(cases) => {
                let numbers: Vec<String> = cases.iter().map(|case| (case + 1).to_string()).collect();
                let (label, case) = match cases[..] {
                    [only] => (format!("case {}: {}", only + 1, self.cases.cases[only].value), Some(only)),
                    _ => (format!("one of the cases {} (not drawn)", numbers.join(", ")), None),
                };
                Tree { label, case, branches: vec![] }
            }
        }
    }

    fn field(&self, decision: &Decision) -> Field<'_> {
        Field::map(match decision {
            Decision::Leaf(cases) => vec![("cases", cases.iter().map(|case| case + 1).collect::<Vec<_>>().into())],
            Decision::Question(f, branches) => {
                vec![
                    ("test", Field::poly(f, &self.notation)),
                    ("nonzero", self.field(&branches[0])),
                    ("zero", self.field(&branches[1])),
                ]
            }
        })
    }

    fn caption(&self) -> Option<String> {
        let assumed = &self.cases.assumptions;
        (*assumed != Condition::always())
            .then(|| format!("assuming {}", self.notation.condition(assumed).to_brief_text()))
    }
}

impl Object for Decided {
    fn kind(&self) -> &'static str {
        "tree"
    }

    fn document(&self) -> Document {
        Document::verbatim(
            self.caption().map_or(String::new(), |caption| caption + "\n") + &self.tree(&self.decision).text(),
        )
    }

    fn fields(&self) -> Fields<'_> {
        vec![("root", self.field(&self.decision))]
    }

    fn picture(&self) -> Option<Picture> {
        Some(self.tree(&self.decision).picture(&self.caption().unwrap_or_default()))
    }
}

fn tree(call: &Call) -> Result<Value> {
    if call[0].value.downcast::<RealCount>().is_some() {
        let error = call[0].error("the cases of a real count depend on signs, and a tree asks only what is zero");
        return Err(error.with_hint("plot shows them, and count without over=reals has a tree"));
    }
    let partition = call[0].value.as_object().and_then(Object::partition);
    let Partition { params, cases, .. } = partition.ok_or_else(|| call[0].expected("a result by cases"))?;
    Ok(Value::object(Decided { decision: cases.decision_tree(MOST_QUESTIONS), cases, notation: Notation::new(params) }))
}
