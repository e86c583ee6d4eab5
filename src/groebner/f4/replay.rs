//! Recording a run, and replaying it for eight primes at once.
//!
//! A replay reduces only the rows that gave something new. While the run is recorded, a first batch of primes follows
//! it, and also reduces a random combination of the other rows. So the record is kept only if all nine primes would
//! have made the same run, term for term. After that, a prime can only be unlucky by making a pivot vanish, which a
//! replay notices.

use super::echelon::Pivot;
use super::kernel::{Batch, Dense, LANES, Residues};
use super::matrix::Matrix;
use super::multiples::Row;
use crate::poly::Poly;
use crate::work;

/// Each thread reduces this many rows before they become pivots. More leave more to be done on one thread.
const ROWS_PER_THREAD: usize = 8;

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

/// Columns, and the coefficients there.
type SparseRow = (Vec<u32>, Vec<Residues>);

/// The elimination of one step.
struct Pass<'a> {
    matrix: &'a Matrix,
    images: &'a Images,
    /// For each column on the right, the row that leads there.
    pivots: Vec<SparseRow>,
}

/// What one thread needs for a pass.
struct Worker {
    dense: Dense,
    /// For each reducer, whether it was needed.
    used: Vec<bool>,
}

impl Step {
    fn workers(&self, batch: Batch) -> Vec<Worker> {
        let Matrix { width, reducers, .. } = &self.matrix;
        let worker = |_| Worker { dense: Dense::new(batch, *width), used: vec![false; reducers.len()] };
        work::parallel_map(vec![(); self.matrix.threads()], worker)
    }
}

impl<'a> Pass<'a> {
    /// `None` if these primes do not follow the record.
    fn run(step: &'a Step, images: &'a Images, batch: Batch, workers: &mut [Worker]) -> Option<Pass<'a>> {
        let (matrix, left) = (&step.matrix, step.matrix.reducers.len());
        let mut pass = Pass { matrix, images, pivots: vec![SparseRow::default(); matrix.width - left] };
        let round = if workers.len() == 1 { 1 } else { ROWS_PER_THREAD * workers.len() };
        for (rows, outcomes) in matrix.rows.chunks(round).zip(step.outcomes.chunks(round)) {
            let reduced = pass.reduce_all(workers, rows.iter().map(|row| (&row.columns[..], &images[row.poly][..])));
            for (index, (mut row, outcome)) in reduced.into_iter().zip(outcomes).enumerate() {
                if index > 0 {
                    row = pass.reduce(&mut workers[0], &row.0, &row.1);
                }
                batch.make_monic(&mut row.1).filter(|()| row.0[0] == outcome[0])?;
                pass.pivots[outcome[0] as usize - left] = row;
            }
        }
        let place = |outcome: &[u32]| outcome[0] as usize - left;
        let mut unreduced: Vec<&[u32]> = step.outcomes.iter().map(Vec::as_slice).collect();
        unreduced.retain(|outcome| pass.pivots[place(outcome)].0 != *outcome);
        unreduced.sort_by_key(|outcome| std::cmp::Reverse(outcome[0]));
        for outcomes in unreduced.chunks(round) {
            let pivots = outcomes.iter().map(|outcome| &pass.pivots[place(outcome)]);
            let tails = pass.reduce_all(workers, pivots.map(|pivot| (&pivot.0[1..], &pivot.1[1..])));
            for (outcome, (columns, mut coefficients)) in outcomes.iter().zip(tails) {
                coefficients.insert(0, [1; LANES]);
                pass.pivots[place(outcome)] = (columns == outcome[1..]).then(|| (outcome.to_vec(), coefficients))?;
            }
        }
        Some(pass)
    }

    /// Reduces rows by the reducers and the pivots so far, but not by each other.
    fn reduce_all<'r>(
        &self,
        workers: &mut [Worker],
        rows: impl ExactSizeIterator<Item = (&'r [u32], &'r [Residues])> + Send,
    ) -> Vec<SparseRow> {
        let mut reduced = vec![SparseRow::default(); rows.len()];
        work::share_out(workers, rows.zip(&mut reduced), |worker, ((columns, coefficients), reduced)| {
            *reduced = self.reduce(worker, columns, coefficients);
        });
        reduced
    }

    fn reduce(&self, worker: &mut Worker, columns: &[u32], coefficients: &[Residues]) -> SparseRow {
        worker.dense.add_multiple([1; LANES], columns, coefficients);
        self.sweep(worker, columns.iter().min().map_or(self.matrix.width, |&first| first as usize))
    }

    fn sweep(&self, Worker { dense, used }: &mut Worker, mut next: usize) -> SparseRow {
        let (mut columns, mut coefficients) = (vec![], vec![]);
        while let Some((column, residues)) = dense.take_next(&mut next, self.matrix.width) {
            let (reducer_columns, reducer_coefficients) = match self.matrix.reducers.get(column) {
                Some(row) => {
                    used[column] = true;
                    (&row.columns, &self.images[row.poly])
                }
                None => {
                    let pivot = &self.pivots[column - used.len()];
                    (&pivot.0, &pivot.1)
                }
            };
            if reducer_columns.is_empty() {
                columns.push(column as u32);
                coefficients.push(residues);
            } else {
                dense.cancel(residues, reducer_columns, reducer_coefficients);
            }
        }
        (columns, coefficients)
    }

    fn into_new_images(mut self, step: &Step) -> Images {
        let take = |outcome: &Vec<u32>| {
            let mut image = std::mem::take(&mut self.pivots[outcome[0] as usize - self.matrix.reducers.len()].1);
            image.shrink_to_fit();
            image
        };
        step.outcomes.iter().map(take).collect()
    }
}

impl Recorder {
    pub fn new<'a>(generators: impl Iterator<Item = &'a Poly>, batch: Batch) -> Option<Recorder> {
        Some(Recorder { images: images_of(generators, &batch)?, batch, steps: vec![] })
    }

    /// `None` if one of the primes is unlucky.
    pub fn record(&mut self, mut matrix: Matrix, pivots: &[Pivot]) -> Option<()> {
        let mut others = std::mem::take(&mut matrix.rows);
        matrix.rows = pivots.iter().map(|pivot| std::mem::take(&mut others[pivot.source])).collect();
        let mut step = Step { matrix, outcomes: pivots.iter().map(|pivot| pivot.columns.clone()).collect() };
        let mut workers = step.workers(self.batch);
        let pass = Pass::run(&step, &self.images, self.batch, &mut workers)?;
        let used: Vec<bool> =
            (0..step.matrix.reducers.len()).map(|row| workers.iter().any(|worker| worker.used[row])).collect();

        let mut rng = fastrand::Rng::with_seed(self.batch.fields[0].modulus().into());
        for row in &others {
            let factors = self.batch.fields.map(|field| rng.u32(1..field.modulus()));
            workers[0].dense.add_multiple(factors, &row.columns, &self.images[row.poly]);
        }
        if !pass.sweep(&mut workers[0], 0).0.is_empty() {
            return None;
        }
        let new = pass.into_new_images(&step);
        self.images.extend(new);
        step.matrix.reducers.iter_mut().zip(used).filter(|(_, used)| !used).for_each(|(row, _)| *row = Row::default());
        if !pivots.is_empty() {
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
            let new = Pass::run(step, &images, batch, &mut step.workers(batch))?.into_new_images(step);
            images.extend(new);
        }
        Some(images.split_off(images.len() - self.steps.last()?.outcomes.len()))
    }
}
