//! Recording a run, and replaying it for eight primes at once.
//!
//! A replay reduces only the rows that gave something new. While the run is recorded, a first batch of primes follows
//! it, and also reduces a random combination of the other rows. So the record is kept only if all nine primes would
//! have made the same run, term for term. After that, a prime can only be unlucky by making a pivot vanish, which a
//! replay notices.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use super::echelon::Pivot;
use super::kernel::{Batch, Dense, LANES, Residues, Sparse};
use super::matrix::Matrix;
use super::rows::Row;
use crate::poly::Poly;
use crate::work;

/// Each thread reduces the tails of this many pivots before the others can use them.
const TAILS_PER_THREAD: usize = 8;

/// The coefficients of a run's polynomials, modulo a batch of primes.
pub type Images = Vec<Vec<Residues>>;

/// One matrix, with the useful rows alone, and the columns of the pivot that each becomes.
struct Step {
    matrix: Matrix,
    outcomes: Vec<Vec<u32>>,
}

pub struct Trace {
    steps: Vec<Step>,
}

pub struct Recorder {
    batch: Batch,
    images: Images,
    steps: Vec<Step>,
}

fn images_of<'a>(generators: impl Iterator<Item = &'a Poly>, batch: &Batch) -> Option<Images> {
    let image = |f: &Poly| {
        let mut image: Vec<Residues> =
            f.coefficients().iter().map(|c| batch.each(|field, _| c.residue(field.modulus()))).collect();
        batch.make_monic(&mut image).map(|()| image)
    };
    generators.map(image).collect()
}

/// The elimination of one step.
struct Pass<'a> {
    matrix: &'a Matrix,
    outcomes: &'a [Vec<u32>],
    images: &'a Images,
    /// For each column on the right, the row that leads there.
    pivots: Vec<OnceLock<Box<Sparse>>>,
    batch: Batch,
}

/// What one thread needs for a pass.
struct Worker {
    dense: Dense,
    /// For each reducer, whether it was needed.
    used: Vec<bool>,
}

/// What a thread reduces, and where it leaves the result.
enum Job<'a> {
    Combination(&'a mut Sparse),
    Row(&'a Row, &'a Mutex<Option<Sparse>>),
}

fn workers(matrix: &Matrix, batch: Batch) -> Vec<Worker> {
    let worker = |_| Worker { dense: Dense::new(batch, matrix.width), used: vec![false; matrix.reducers.len()] };
    work::parallel_map(vec![(); matrix.threads()], worker)
}

impl<'a> Pass<'a> {
    fn new(Step { matrix, outcomes }: &'a Step, images: &'a Images, batch: Batch) -> Pass<'a> {
        Pass { matrix, outcomes, images, batch, pivots: vec![OnceLock::new(); matrix.width - matrix.reducers.len()] }
    }

    fn pivot(&self, column: u32) -> Option<&Sparse> {
        self.pivots[self.matrix.on_the_right(column)?].get().map(Box::as_ref)
    }

    /// Makes a pivot of each row. `None` if these primes do not follow the record, or leave something of the `others`.
    ///
    /// Rows must become pivots in their order, but no thread waits for its turn: it leaves its row reduced by the
    /// pivots so far, and whichever thread is free finishes the rows that are due.
    fn eliminate(&self, workers: &mut [Worker], others: &[Row]) -> Option<()> {
        let reduced: Vec<Mutex<Option<Sparse>>> = self.outcomes.iter().map(|_| Mutex::default()).collect();
        let (due, is_unlucky) = (Mutex::new(0), AtomicBool::new(false));
        let finish_due = |worker: &mut Worker| {
            let Ok(mut due) = due.try_lock() else { return };
            while let Some(row) = reduced.get(*due).and_then(|slot| slot.try_lock().ok()?.take()) {
                if self.add_pivot(worker, row, self.outcomes[*due][0]).is_none() {
                    return is_unlucky.store(true, Relaxed);
                }
                *due += 1;
            }
        };
        let mut rest = Sparse::default();
        let check = (!others.is_empty()).then_some(Job::Combination(&mut rest));
        let rows = self.matrix.rows.iter().zip(&reduced).map(|(row, slot)| Job::Row(row, slot));
        let jobs = check.into_iter().chain(rows).take_while(|_| !is_unlucky.load(Relaxed));
        work::share_out(workers, jobs, |worker, job| match job {
            Job::Combination(rest) => *rest = self.reduce_combination(worker, others),
            Job::Row(row, slot) => {
                let row = self.reduce(worker, self.matrix.slabs.columns(row), &self.images[row.poly]);
                *work::patiently(|| slot.try_lock()) = Some(row);
                finish_due(worker);
            }
        });
        finish_due(&mut workers[0]);
        let is_complete = due.into_inner().ok()? == self.outcomes.len();
        (is_complete && self.reduce(&mut workers[0], &rest.columns, &rest.residues).columns.is_empty()).then_some(())
    }

    fn add_pivot(&self, worker: &mut Worker, mut row: Sparse, lead: u32) -> Option<()> {
        if row.columns.iter().any(|&column| self.pivot(column).is_some()) {
            row = self.reduce(worker, &row.columns, &row.residues);
        }
        self.batch.make_monic(&mut row.residues).filter(|()| row.columns[0] == lead)?;
        self.pivots[self.matrix.on_the_right(lead)?].set(Box::new(row)).ok()
    }

    /// The coefficients of the pivots, reduced by each other. `None` unless they have the recorded terms.
    fn into_new_images(mut self, workers: &mut [Worker]) -> Option<Images> {
        let mut unreduced: Vec<&[u32]> = self.outcomes.iter().map(Vec::as_slice).collect();
        unreduced.retain(|outcome| self.pivot(outcome[0]).is_none_or(|pivot| pivot.columns != *outcome));
        unreduced.sort_by_key(|outcome| std::cmp::Reverse(outcome[0]));
        for outcomes in unreduced.chunks(if workers.len() == 1 { 1 } else { TAILS_PER_THREAD * workers.len() }) {
            let mut reduced = vec![None; outcomes.len()];
            work::share_out(workers, outcomes.iter().zip(&mut reduced), |worker, (outcome, reduced)| {
                *reduced = self.with_reduced_tail(worker, outcome[0]).filter(|pivot| pivot.columns == *outcome);
            });
            for (outcome, pivot) in outcomes.iter().zip(reduced) {
                self.pivots[self.matrix.on_the_right(outcome[0])?] = Box::new(pivot?).into();
            }
        }
        let take = |outcome: &Vec<u32>| {
            let mut image = self.pivots[self.matrix.on_the_right(outcome[0])?].take()?.residues;
            image.shrink_to_fit();
            Some(image)
        };
        self.outcomes.iter().map(take).collect()
    }

    fn with_reduced_tail(&self, worker: &mut Worker, lead: u32) -> Option<Sparse> {
        let Sparse { columns, residues } = self.pivot(lead)?;
        worker.dense.add_multiple([1; LANES], &columns[1..], &residues[1..]);
        Some(self.sweep(worker, lead as usize, Sparse { columns: vec![lead], residues: vec![[1; LANES]] }))
    }

    fn reduce(&self, worker: &mut Worker, columns: &[u32], coefficients: &[Residues]) -> Sparse {
        worker.dense.add_multiple([1; LANES], columns, coefficients);
        let first = columns.iter().min().map_or(self.matrix.width, |&first| first as usize);
        self.sweep(worker, first, Sparse::default())
    }

    /// Reduces the buffer from a column on, and appends what is left of it to a row.
    fn sweep(&self, Worker { dense, used }: &mut Worker, mut next: usize, mut rest: Sparse) -> Sparse {
        while let Some((column, residues)) = dense.take_next(&mut next, self.matrix.width) {
            // A reducer that the record has dropped leaves its column, so that the batch is refused.
            if let Some(row) = self.matrix.reducers.get(column).filter(|row| !row.is_gone()) {
                used[column] = true;
                dense.cancel(residues, self.matrix.slabs.columns(row), &self.images[row.poly]);
            } else if let Some(pivot) = self.pivot(column as u32) {
                dense.cancel(residues, &pivot.columns, &pivot.residues);
            } else {
                rest.push(column, residues);
            }
        }
        rest
    }

    /// What is left of a random combination of these rows. The reducers that it needs do not count as used.
    fn reduce_combination(&self, worker: &mut Worker, rows: &[Row]) -> Sparse {
        let mut rng = fastrand::Rng::with_seed(self.batch.fields[0].modulus().into());
        for row in rows {
            let factors = self.batch.fields.map(|field| rng.u32(1..field.modulus()));
            worker.dense.add_multiple(factors, self.matrix.slabs.columns(row), &self.images[row.poly]);
        }
        let used = worker.used.clone();
        let rest = self.sweep(worker, 0, Sparse::default());
        worker.used = used;
        rest
    }
}

impl Recorder {
    pub fn new<'a>(generators: impl Iterator<Item = &'a Poly>, batch: Batch) -> Option<Recorder> {
        Some(Recorder { images: images_of(generators, &batch)?, batch, steps: vec![] })
    }

    /// `None` if one of the primes is unlucky.
    pub fn record(&mut self, mut matrix: Matrix, pivots: &[Pivot]) -> Option<()> {
        let mut workers = workers(&matrix, self.batch);
        let mut others = std::mem::take(&mut matrix.rows);
        matrix.rows = pivots.iter().map(|pivot| std::mem::take(&mut others[pivot.source])).collect();
        others.retain(|row| !row.is_gone());
        let mut step = Step { matrix, outcomes: pivots.iter().map(|pivot| pivot.columns.clone()).collect() };
        let pass = Pass::new(&step, &self.images, self.batch);
        pass.eliminate(&mut workers, &others)?;
        let used: Vec<bool> =
            (0..step.matrix.reducers.len()).map(|row| workers.iter().any(|worker| worker.used[row])).collect();
        let new = pass.into_new_images(&mut workers)?;
        self.images.extend(new);
        if !pivots.is_empty() {
            let Matrix { reducers, rows, slabs, .. } = &mut step.matrix;
            reducers.iter_mut().zip(used).filter(|(_, used)| !used).for_each(|(row, _)| row.len = 0);
            slabs.keep_only(reducers.iter_mut().chain(rows));
            self.steps.push(step);
        }
        Some(())
    }

    /// The record, and the last `count` polynomials modulo the first batch.
    pub fn finish(mut self, count: usize) -> (Trace, Images) {
        (Trace { steps: self.steps }, self.images.split_off(self.images.len() - count))
    }
}

impl Trace {
    /// Whether a replay shares out the rows of its matrices.
    pub fn is_large(&self) -> bool {
        self.steps.iter().any(|step| step.matrix.threads() > 1)
    }

    /// The polynomials of the last step modulo these primes, or `None` if one of them is unlucky.
    pub fn replay<'a>(&self, generators: impl Iterator<Item = &'a Poly>, batch: Batch) -> Option<Images> {
        let mut images = images_of(generators, &batch)?;
        for step in &self.steps {
            let (pass, mut workers) = (Pass::new(step, &images, batch), workers(&step.matrix, batch));
            pass.eliminate(&mut workers, &[])?;
            let new = pass.into_new_images(&mut workers)?;
            images.extend(new);
        }
        Some(images.split_off(images.len() - self.steps.last()?.outcomes.len()))
    }
}
