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
    dense: Dense,
    /// For each column on the right, the row that leads there.
    pivots: Vec<SparseRow>,
    /// For each reducer, whether it was needed.
    used: Vec<bool>,
}

impl<'a> Pass<'a> {
    fn new(matrix: &'a Matrix, images: &'a Images, batch: Batch) -> Pass<'a> {
        let (left, dense) = (matrix.reducers.len(), Dense::new(batch, matrix.width));
        Pass { matrix, images, dense, pivots: vec![SparseRow::default(); matrix.width - left], used: vec![false; left] }
    }

    /// `None` if these primes do not follow the record.
    fn run(step: &'a Step, images: &'a Images, batch: Batch) -> Option<Pass<'a>> {
        let (matrix, left) = (&step.matrix, step.matrix.reducers.len());
        let mut pass = Pass::new(matrix, images, batch);
        let mut prepared = pass.reduce_left_in_parallel(batch).into_iter();
        for (row, outcome) in matrix.rows.iter().zip(&step.outcomes) {
            let (columns, mut coefficients) = match prepared.next() {
                Some((columns, coefficients)) => pass.reduce(&columns, &coefficients),
                None => pass.reduce(&row.columns, &images[row.poly]),
            };
            batch.make_monic(&mut coefficients).filter(|()| columns[0] == outcome[0])?;
            pass.pivots[outcome[0] as usize - left] = (columns, coefficients);
        }
        let mut from_the_right: Vec<&Vec<u32>> = step.outcomes.iter().collect();
        from_the_right.sort_by_key(|outcome| std::cmp::Reverse(outcome[0]));
        for outcome in from_the_right {
            let index = outcome[0] as usize - left;
            if pass.pivots[index].0 != *outcome {
                let (columns, coefficients) = std::mem::take(&mut pass.pivots[index]);
                pass.pivots[index] = Some(pass.reduce(&columns, &coefficients)).filter(|row| row.0 == *outcome)?;
            }
        }
        Some(pass)
    }

    /// What the reducers leave of each row, which is most of the work. Nothing if one thread is to do it all.
    fn reduce_left_in_parallel(&mut self, batch: Batch) -> Vec<SparseRow> {
        let (matrix, images) = (self.matrix, self.images);
        let threads = matrix.threads().min(matrix.rows.len());
        if threads <= 1 {
            return vec![];
        }
        let mut helpers: Vec<Pass> = (1..threads).map(|_| Pass::new(matrix, images, batch)).collect();
        let mut reduced = vec![SparseRow::default(); matrix.rows.len()];
        let mut workers: Vec<&mut Pass> = helpers.iter_mut().chain([&mut *self]).collect();
        work::share_out(&mut workers, matrix.rows.iter().zip(&mut reduced), |pass, (row, reduced)| {
            *reduced = pass.reduce(&row.columns, &images[row.poly]);
        });
        for helper in helpers {
            self.used.iter_mut().zip(helper.used).for_each(|(used, by_helper)| *used |= by_helper);
        }
        reduced
    }

    fn reduce(&mut self, columns: &[u32], coefficients: &[Residues]) -> SparseRow {
        self.dense.add_multiple([1; LANES], columns, coefficients);
        self.sweep(columns.iter().min().map_or(self.matrix.width, |&first| first as usize))
    }

    fn sweep(&mut self, mut next: usize) -> SparseRow {
        let (mut columns, mut coefficients) = (vec![], vec![]);
        while let Some((column, residues)) = self.dense.take_next(&mut next, self.matrix.width) {
            let (reducer_columns, reducer_coefficients) = match self.matrix.reducers.get(column) {
                Some(row) => {
                    self.used[column] = true;
                    (&row.columns, &self.images[row.poly])
                }
                None => {
                    let pivot = &self.pivots[column - self.used.len()];
                    (&pivot.0, &pivot.1)
                }
            };
            if reducer_columns.is_empty() {
                columns.push(column as u32);
                coefficients.push(residues);
            } else {
                self.dense.cancel(residues, reducer_columns, reducer_coefficients);
            }
        }
        (columns, coefficients)
    }

    fn into_new_images(mut self, step: &Step) -> Images {
        let take = |outcome: &Vec<u32>| {
            let mut image = std::mem::take(&mut self.pivots[outcome[0] as usize - self.used.len()].1);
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
        let mut pass = Pass::run(&step, &self.images, self.batch)?;
        let used = pass.used.clone();

        let mut rng = fastrand::Rng::with_seed(self.batch.fields[0].modulus().into());
        for row in &others {
            let factors = self.batch.fields.map(|field| rng.u32(1..field.modulus()));
            pass.dense.add_multiple(factors, &row.columns, &self.images[row.poly]);
        }
        if !pass.sweep(0).0.is_empty() {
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
            let new = Pass::run(step, &images, batch)?.into_new_images(step);
            images.extend(new);
        }
        Some(images.split_off(images.len() - self.steps.last()?.outcomes.len()))
    }
}
