//! The context of a computation: cancellation, limits, threads and progress.
//!
//! [`Context::run`] puts a context in force for a closure. Loops report their effort with [`spend`], which now and
//! then looks at the context and, if it must stop, unwinds to `run` with a [`Halt`]. Unwinding lets plain operators
//! such as `&f * &g` be interrupted, and is safe because whatever an engine was changing is dropped with it.
//!
//! Effort is counted, not timed, so [`attempt`] gives up at the same place on every machine.

mod threads;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub use threads::{among_threads_if, parallel_map, parallel_map_if, patiently, share_out, sort_by, threads};

/// Effort between two looks at the context: well under a millisecond.
const POLL_EFFORT: u64 = 20_000;
/// Asking the system for the resident size costs a few microseconds, so it is done only this often.
const MEMORY_POLL_MILLISECONDS: u64 = 10;
/// Stack size for every thread that computes. Only the pages in use are resident.
pub const STACK_BYTES: usize = 256 << 20;

/// Why a computation ended without a result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    Interrupted,
    TimeLimit(Duration),
    /// The budget, in bytes.
    MemoryLimit(u64),
    /// A degree went past [`crate::poly::MAX_DEGREE`].
    DegreeOverflow,
    /// A panic, with its message: a fault in Casewise.
    Fault(String),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    pub time: Option<Duration>,
    /// Resident bytes of the whole process.
    pub memory: Option<u64>,
    /// One for each core unless given.
    pub threads: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub cases: u64,
    pub open_branches: u64,
}

/// A handle on a computation. Its clones let other threads watch and interrupt it.
#[derive(Clone, Default)]
pub struct Context(Arc<Shared>);

#[derive(Default)]
struct Shared {
    interrupted: AtomicBool,
    cases: AtomicU64,
    open_branches: AtomicI64,
}

/// What is in force on a thread.
#[derive(Clone)]
struct Scope {
    context: Context,
    limits: Limits,
    start: Instant,
    memory_polled_at: Arc<AtomicU64>,
}

/// Unwinds to the innermost [`attempt`].
struct OutOfEffort;

thread_local! {
    static SCOPE: RefCell<Option<Scope>> = const { RefCell::new(None) };
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static NEXT_POLL: Cell<u64> = const { Cell::new(0) };
    static GIVE_UP_AT: Cell<u64> = const { Cell::new(u64::MAX) };
}

impl Context {
    /// Stops the running computation, and any later one under this context.
    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Relaxed);
    }

    pub fn progress(&self) -> Progress {
        Progress { cases: self.0.cases.load(Relaxed), open_branches: self.0.open_branches.load(Relaxed).max(0) as u64 }
    }

    /// Runs `job` on this thread, under this context.
    pub fn run<T>(&self, limits: Limits, job: impl FnOnce() -> T) -> Result<T, Halt> {
        self.0.cases.store(0, Relaxed);
        self.0.open_branches.store(0, Relaxed);
        let scope = Scope { context: self.clone(), limits, start: Instant::now(), memory_polled_at: Arc::default() };
        within(Some(scope), || {
            poll();
            job()
        })
        .map_err(|payload| {
            release_free_memory();
            halt_from(payload)
        })
    }
}

fn within<T>(scope: Option<Scope>, job: impl FnOnce() -> T) -> std::thread::Result<T> {
    let outer = SCOPE.replace(scope);
    let result = catch_unwind(AssertUnwindSafe(job));
    SCOPE.set(outer);
    result
}

fn halt_from(payload: Box<dyn Any + Send>) -> Halt {
    if let Some(halt) = payload.downcast_ref::<Halt>() {
        return halt.clone();
    }
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    Halt::Fault(text.unwrap_or("unknown panic").to_owned())
}

/// Without this, memory freed by a halted computation would count against the next one.
fn release_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: an OS call without preconditions, which only hands back free pages.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Ends the computation in force.
#[cold]
pub fn halt(reason: Halt) -> ! {
    resume_unwind(Box::new(reason))
}

/// Accounts for effort, and stops if it must. A unit is one operation on a small term, some ten nanoseconds.
#[inline]
pub fn spend(effort: usize) {
    let spent = SPENT.get().saturating_add(effort as u64);
    SPENT.set(spent);
    if spent >= NEXT_POLL.get() {
        poll();
    }
}

#[cold]
fn poll() {
    if SPENT.get() >= GIVE_UP_AT.get() {
        resume_unwind(Box::new(OutOfEffort));
    }
    NEXT_POLL.set(GIVE_UP_AT.get().min(SPENT.get().saturating_add(POLL_EFFORT)));
    if let Some(reason) = SCOPE.with_borrow(|scope| scope.as_ref()?.reason_to_stop()) {
        halt(reason);
    }
}

impl Scope {
    fn reason_to_stop(&self) -> Option<Halt> {
        if self.context.0.interrupted.load(Relaxed) {
            return Some(Halt::Interrupted);
        }
        let elapsed = self.start.elapsed();
        if let Some(limit) = self.limits.time.filter(|&limit| elapsed > limit) {
            return Some(Halt::TimeLimit(limit));
        }
        let now = elapsed.as_millis() as u64;
        if now < self.memory_polled_at.load(Relaxed) + MEMORY_POLL_MILLISECONDS {
            return None;
        }
        self.memory_polled_at.store(now, Relaxed);
        self.lack_of_memory(0)
    }

    fn lack_of_memory(&self, wanted: u64) -> Option<Halt> {
        let budget = self.limits.memory?;
        let resident = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64);
        (resident.saturating_add(wanted) > budget).then_some(Halt::MemoryLimit(budget))
    }
}

/// Stops now if allocating `bytes` at once would break the memory budget.
pub fn reserve(bytes: usize) {
    if bytes >= 1 << 24
        && let Some(reason) = SCOPE.with_borrow(|scope| scope.as_ref()?.lack_of_memory(bytes as u64))
    {
        halt(reason);
    }
}

/// Runs `job` on one thread, and gives `None` once it has spent `effort`.
pub fn attempt<T>(effort: u64, job: impl FnOnce() -> T) -> Option<T> {
    let outer = GIVE_UP_AT.get();
    GIVE_UP_AT.set(outer.min(SPENT.get().saturating_add(effort).min(u64::MAX - 1)));
    NEXT_POLL.set(NEXT_POLL.get().min(GIVE_UP_AT.get()));
    let result = catch_unwind(AssertUnwindSafe(job));
    GIVE_UP_AT.set(outer);
    match result {
        Ok(value) => Some(value),
        Err(payload) if payload.is::<OutOfEffort>() && SPENT.get() < outer => None,
        Err(payload) => resume_unwind(payload),
    }
}

/// Tells watchers of new cases, and of branches opened (positive) or closed (negative).
pub fn report(cases: usize, branches: isize) {
    SCOPE.with_borrow(|scope| {
        if let Some(Scope { context, .. }) = scope {
            context.0.cases.fetch_add(cases as u64, Relaxed);
            context.0.open_branches.fetch_add(branches as i64, Relaxed);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn forever() {
        loop {
            spend(1);
        }
    }

    #[test]
    fn an_interrupt_reaches_every_thread() {
        let context = Context::default();
        let job = |_| {
            context.interrupt();
            forever()
        };
        let limits = Limits { threads: Some(2), ..Limits::default() };
        assert_eq!(context.run(limits, || parallel_map(vec![1, 2, 3], job)), Err(Halt::Interrupted));
    }

    #[test]
    fn nested_steps_keep_their_order_and_do_every_job_once() {
        let sum_below = |end: usize| {
            let mut sums = [0; 3];
            share_out(&mut sums, 0..end, |sum, term| *sum += term);
            sums.iter().sum::<usize>()
        };
        let limits = Limits { threads: Some(3), ..Limits::default() };
        let sums =
            Context::default().run(limits, || among_threads_if(true, || parallel_map((1..200).collect(), sum_below)));
        assert_eq!(sums, Ok((1..200).map(|end| end * (end - 1) / 2).collect()));
    }

    #[test]
    fn sorting_does_not_depend_on_the_threads() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (length, threads) in [(0, 2), (5, 2), (2000, 2), (10_001, 3)] {
            let mut items: Vec<u16> = (0..length).map(|_| rng.u16(..)).collect();
            let mut expected = items.clone();
            expected.sort();
            let limits = Limits { threads: Some(threads), ..Limits::default() };
            Context::default().run(limits, || sort_by(&mut items, Ord::cmp)).unwrap();
            assert_eq!(items, expected);
        }
    }

    #[test]
    fn limits_and_panics_become_halts() {
        let run = |limits| Context::default().run(limits, forever);
        assert_eq!(
            run(Limits { time: Some(Duration::ZERO), ..Limits::default() }),
            Err(Halt::TimeLimit(Duration::ZERO))
        );
        assert_eq!(run(Limits { memory: Some(1), ..Limits::default() }), Err(Halt::MemoryLimit(1)));
        assert_eq!(
            Context::default().run(Limits::default(), || panic!("oops")),
            Err::<(), _>(Halt::Fault("oops".into()))
        );
    }

    #[test]
    fn attempts_nest() {
        assert_eq!(attempt(1000, || attempt(10, forever)), Some(None));
        assert_eq!(attempt(10, || attempt(1000, forever)), None);
        assert_eq!(attempt(10, || spend(9)), Some(()));
    }
}
