//! The main loop of F4: select pairs, build a matrix, reduce it, take in what is new.

use std::mem::take;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::echelon::{Pivot, echelon};
use super::kernel::Batch;
use super::matrix::{Builder, Matrix};
use super::multiples::{PARALLEL_FROM_ENTRIES, Supports};
use super::replay::{Images, Recorder, Trace};
use super::table::{MonomialId, Table, VACANT};
use crate::arith::PrimeField;
use crate::groebner::Task;
use crate::groebner::pairs::PairSet;
use crate::poly::Poly;
use crate::work;

struct Run {
    field: PrimeField,
    /// The generators, then all that was found.
    supports: Supports,
    coefficients: Vec<Vec<u32>>,
    pairs: PairSet,
    /// The polynomial behind each element of `pairs`.
    elements: Vec<usize>,
    /// The generators that are yet to be reduced, each after its sugar.
    waiting: Vec<(u32, usize)>,
    recorder: Option<Recorder>,
    /// Whether a matrix has been worth several threads.
    is_large: bool,
}

/// A recorded run.
pub struct Learned {
    /// The wanted elements modulo the learning prime, in no particular order.
    pub shapes: Vec<Poly>,
    /// Their coefficients modulo the first batch.
    pub images: Images,
    pub trace: Trace,
}

/// The wanted elements of the reduced basis, for a task over this field.
pub fn basis_modulo(task: &Task, field: PrimeField) -> Vec<Poly> {
    let mut basis = Run::new(task, field, None).complete(task).expect("only a recorded run can fail");
    basis.sort();
    basis
}

/// Runs a task over the integers modulo one prime, followed by a batch. `None` if any of them is unlucky.
pub fn learn(task: &Task, field: PrimeField, batch: Batch) -> Option<Learned> {
    if task.generators().any(|f| f.leading_coefficient().residue(field.modulus()) == 0) {
        return None;
    }
    let mut run = Run::new(task, field, Some(Recorder::new(task.generators(), batch)?));
    let shapes = run.complete(task)?;
    let (trace, images) = run.recorder?.finish(shapes.len());
    Some(Learned { shapes, images, trace })
}

impl Run {
    fn new(task: &Task, field: PrimeField, recorder: Option<Recorder>) -> Run {
        let mut table = Table::new(task.ring);
        let polys =
            task.generators().map(|f| f.terms().map(|(monomial, _)| table.insert(monomial)).collect()).collect();
        let monic = |f: &Poly| {
            let inverse = field.inverse(f.leading_coefficient().residue(field.modulus()));
            f.coefficients().iter().map(|c| field.mul(c.residue(field.modulus()), inverse)).collect()
        };
        let mut pairs = PairSet::new(task.ring);
        task.known.iter().for_each(|g| pairs.insert_settled(g.leading_monomial(), g.grade_in(task.ring)));
        Run {
            field,
            supports: Supports { ring: task.ring.clone(), table, polys },
            coefficients: task.generators().map(monic).collect(),
            pairs,
            elements: (0..task.known.len()).collect(),
            waiting: task.generators().map(|f| f.grade_in(task.ring)).zip(0..).skip(task.known.len()).collect(),
            recorder,
            is_large: false,
        }
    }

    fn complete(&mut self, task: &Task) -> Option<Vec<Poly>> {
        while !self.is_large && self.step()?.is_continue() {}
        work::among_threads_if(self.is_large, || {
            while self.step()?.is_continue() {}
            self.reduce_wanted(task)
        })
    }

    /// Reduces all that has the lowest sugar. `None` if a prime is unlucky.
    fn step(&mut self) -> Option<ControlFlow<()>> {
        let ring = &self.supports.ring.clone();
        let is_unit = self.elements.last().is_some_and(|&poly| ring.degree(self.supports.lead(poly)) == 0);
        let lowest = self.pairs.lowest_sugar().into_iter().chain(self.waiting.iter().map(|next| next.0)).min();
        let Some(sugar) = lowest.filter(|_| !is_unit) else { return Some(ControlFlow::Break(())) };
        let mut builder = Builder::new(&self.supports);
        let pairs = self.pairs.take_all(sugar).into_iter();
        builder.add_pairs(pairs.map(|pair| [self.elements[pair.first], self.elements[pair.second]]));
        self.waiting.extract_if(.., |next| next.0 == sugar).for_each(|(_, poly)| builder.add_row(poly, false));
        let (matrix, monomials) = builder.finish(&self.divisors());
        self.is_large |= matrix.threads() > 1;
        let mut new = self.reduce(matrix, &monomials, self.recorder.is_none())?;
        // Falling, so that none is inserted after a divisor of its leading monomial.
        new.sort_by(|&a, &b| ring.compare(self.supports.lead(b), self.supports.lead(a)));
        self.pairs.insert_all(new.iter().map(|&poly| self.supports.lead(poly)), sugar);
        self.elements.extend(new);
        Some(ControlFlow::Continue(()))
    }

    /// The minimal elements, shortest first.
    fn divisors(&self) -> Vec<usize> {
        let mut divisors: Vec<usize> = self.pairs.minimal().iter().map(|&element| self.elements[element]).collect();
        divisors.sort_by_key(|&poly| self.coefficients[poly].len());
        divisors
    }

    /// Stores the new rows of a matrix as polynomials, and returns their numbers.
    fn reduce(&mut self, matrix: Matrix, right_monomials: &[u64], may_combine: bool) -> Option<Vec<usize>> {
        let (left, words, first) = (matrix.reducers.len(), self.supports.ring.words(), self.coefficients.len());
        let mut pivots = echelon(&matrix, &self.coefficients, self.field, may_combine);
        match &mut self.recorder {
            Some(recorder) => recorder.record(matrix, &pivots)?,
            None => drop(matrix),
        }
        let are_long = pivots.iter().map(|pivot| pivot.columns.len()).sum::<usize>() >= PARALLEL_FROM_ENTRIES;
        let occurs: Vec<AtomicBool> = right_monomials.chunks_exact(words).map(|_| false.into()).collect();
        work::parallel_map_if(are_long, pivots.iter().collect(), |pivot| {
            // Reading first lets the threads share the flags in their caches.
            let flags = pivot.columns.iter().map(|&column| &occurs[column as usize - left]);
            flags.filter(|flag| !flag.load(Relaxed)).for_each(|flag| flag.store(true, Relaxed));
        });
        let occurs = occurs.into_iter().map(AtomicBool::into_inner);
        let id = |(monomial, occurs)| if occurs { self.supports.table.insert(monomial) } else { VACANT };
        let ids: Vec<MonomialId> = right_monomials.chunks_exact(words).zip(occurs).map(id).collect();
        work::parallel_map_if(are_long, pivots.iter_mut().collect(), |pivot| {
            pivot.columns.iter_mut().for_each(|column| *column = ids[*column as usize - left]);
        });
        for Pivot { columns, coefficients, .. } in pivots {
            self.supports.polys.push(columns);
            self.coefficients.push(coefficients);
        }
        Some((first..self.coefficients.len()).collect())
    }

    fn reduce_wanted(&mut self, task: &Task) -> Option<Vec<Poly>> {
        let mut basis = self.divisors();
        basis.sort_by(|&a, &b| task.ring.compare(self.supports.lead(a), self.supports.lead(b)));
        let marks = (task.wanted)(&basis.iter().map(|&poly| self.supports.lead(poly)).collect::<Vec<_>>());
        let mut builder = Builder::new(&self.supports);
        basis.iter().zip(marks).filter(|(_, wanted)| *wanted).for_each(|(&poly, _)| builder.add_row(poly, true));
        let (matrix, monomials) = builder.finish(&self.divisors());
        let reduced = self.reduce(matrix, &monomials, false)?;
        // The other polynomials make room for the result, which is several times their size.
        let take = |poly: usize| (take(&mut self.supports.polys[poly]), take(&mut self.coefficients[poly]));
        let rows: Vec<_> = reduced.into_iter().map(take).collect();
        (self.supports.polys, self.coefficients) = Default::default();
        let are_long = rows.iter().map(|row| row.0.len()).sum::<usize>() >= PARALLEL_FROM_ENTRIES;
        Some(work::parallel_map_if(are_long, rows, |(support, coefficients)| {
            work::spend(support.len());
            let mut g = Poly::with_capacity(task.ring, support.len());
            support.iter().zip(coefficients).for_each(|(&id, c)| g.push(self.supports.table.monomial(id), c.into()));
            g
        }))
    }
}
