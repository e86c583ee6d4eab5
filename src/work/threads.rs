//! Running jobs on the context's threads.
//!
//! Parallel steps are short and follow each other closely, and a core that has gone to sleep can take milliseconds to
//! wake, above all in a virtual machine. So a thread without work keeps looking for some for a while, and yields its
//! core to other programs as it does.

use std::cell::Cell;
use std::cmp::Ordering;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, PoisonError, TryLockError, TryLockResult};
use std::time::{Duration, Instant};

use super::{GIVE_UP_AT, SCOPE, STACK_BYTES, within};

/// How long a thread looks for work before it sleeps.
const WAKEFULNESS: Duration = Duration::from_millis(10);
/// Fewer items are sorted sooner than they are handed to another thread.
const PARALLEL_FROM_ITEMS: usize = 2000;

thread_local! {
    /// Whether this thread of the pool is within a job, or already looking for one.
    static ENGAGED: Cell<bool> = const { Cell::new(false) };
}

/// How many threads [`parallel_map`] would use here. Results must not depend on it.
pub fn threads() -> usize {
    static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    if GIVE_UP_AT.get() != u64::MAX {
        return 1;
    }
    SCOPE.with_borrow(|scope| scope.as_ref().map_or(1, |scope| scope.limits.threads.unwrap_or_else(|| *CORES)))
}

/// Maps in order, on the context's threads. Inside an [`super::attempt`] it stays on one, so that effort is
/// reproducible.
pub fn parallel_map<T: Send, R: Send>(items: Vec<T>, job: impl Fn(T) -> R + Sync) -> Vec<R> {
    parallel_map_if(true, items, job)
}

/// As [`parallel_map`], but on this thread alone unless the work is worth waking another.
pub fn parallel_map_if<T: Send, R: Send>(worthwhile: bool, items: Vec<T>, job: impl Fn(T) -> R + Sync) -> Vec<R> {
    if worthwhile && items.len() > 1 && threads() > 1 {
        map_in_pool(items, job)
    } else {
        items.into_iter().map(job).collect()
    }
}

/// Gives each worker a thread, on which it takes jobs until there is none for it. Results must not depend on who does
/// which.
pub fn share_out<W: Send, J>(workers: &mut [W], jobs: impl Iterator<Item = J> + Send, run: impl Fn(&mut W, J) + Sync) {
    if let [only] = workers {
        return jobs.for_each(|job| run(only, job));
    }
    let jobs = Mutex::new(jobs);
    let next = || patiently(|| jobs.try_lock()).next();
    parallel_map(workers.iter_mut().collect(), |worker| std::iter::from_fn(next).for_each(|job| run(worker, job)));
}

/// Sorts on the context's threads. The order of equal items depends on how many threads there are.
pub fn sort_by<T: Send>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering + Sync) {
    let parts = if items.len() < PARALLEL_FROM_ITEMS { 1 } else { threads() };
    if parts == 1 {
        return items.sort_unstable_by(&compare);
    }
    parallel_map(items.chunks_mut(items.len().div_ceil(parts)).collect(), |part| part.sort_unstable_by(&compare));
    // The stable sort finds the sorted parts, and only merges them.
    items.sort_by(&compare);
}

/// Moves a job with many parallel steps to one of the context's threads, so that this one need not sleep through each.
pub fn among_threads_if<T: Send>(worthwhile: bool, job: impl FnOnce() -> T + Send) -> T {
    if worthwhile && threads() > 1 { map_in_pool(vec![job], |job| job()).swap_remove(0) } else { job() }
}

/// Takes a lock that is held only briefly, without going to sleep. A thread that halted with it has ended the
/// computation anyway.
pub fn patiently<Guard>(try_lock: impl Fn() -> TryLockResult<Guard>) -> Guard {
    loop {
        match try_lock() {
            Ok(guard) => return guard,
            Err(TryLockError::Poisoned(poisoned)) => return poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => std::thread::yield_now(),
        }
    }
}

fn map_in_pool<T: Send, R: Send>(items: Vec<T>, job: impl Fn(T) -> R + Sync) -> Vec<R> {
    let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    run_in_pool(slots.len(), &|index| {
        let mut slot = slots[index].lock().expect("each slot is locked once");
        slot.1 = slot.0.take().map(&job);
    });
    slots.into_iter().map(|slot| slot.into_inner().ok().and_then(|slot| slot.1).expect("every job has run")).collect()
}

/// Not generic, so that rayon's machinery is compiled once.
fn run_in_pool(count: usize, job: &(dyn Fn(usize) + Sync)) {
    let Some(pool) = pool(threads()) else { return (0..count).for_each(job) };
    let (scope, helpers) = (SCOPE.with_borrow(Clone::clone), pool.current_num_threads().min(count) - 1);
    let (next, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let take_jobs = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < count);
        let outcome = within(scope.clone(), || indices.for_each(job));
        // After a halt, the other threads are to start nothing more.
        next.store(count, Relaxed);
        outcome
    };
    let mut outcomes: Vec<std::thread::Result<()>> = (0..=helpers).map(|_| Ok(())).collect();
    let (own, others) = outcomes.split_first_mut().expect("this thread takes part");
    let lead = || {
        rayon::scope(|tasks| {
            for outcome in others {
                tasks.spawn(|_| {
                    *outcome = engaged(take_jobs);
                    finished.fetch_add(1, Relaxed);
                });
            }
            *own = take_jobs();
            look_for_work(|| finished.load(Relaxed) == helpers);
        })
    };
    pool.install(|| engaged(lead));
    outcomes.into_iter().for_each(|outcome| outcome.unwrap_or_else(|payload| resume_unwind(payload)));
}

/// Runs a job that does not unwind, and sees to it that this thread stays awake afterwards.
fn engaged<T>(job: impl FnOnce() -> T) -> T {
    let was_engaged = ENGAGED.replace(true);
    let result = job();
    if !was_engaged {
        ENGAGED.set(false);
        // Only a broadcast is sure to reach this very thread.
        let this = rayon::current_thread_index();
        rayon::spawn_broadcast(move |context| {
            if Some(context.index()) == this && !ENGAGED.replace(true) {
                look_for_work(|| false);
                ENGAGED.set(false);
            }
        });
    }
    result
}

fn look_for_work(is_over: impl Fn() -> bool) {
    let mut idle_since = Instant::now();
    while !is_over() && idle_since.elapsed() < WAKEFULNESS {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => idle_since = Instant::now(),
            _ => std::thread::yield_now(),
        }
    }
}

/// Threads start on first use, so that an idle kernel has none. `None` if the system refuses them.
fn pool(threads: usize) -> Option<Arc<rayon::ThreadPool>> {
    static POOL: Mutex<Option<Arc<rayon::ThreadPool>>> = Mutex::new(None);
    let mut pool = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if pool.as_ref().is_none_or(|pool| pool.current_num_threads() != threads) {
        *pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build().ok().map(Arc::new);
    }
    pool.clone()
}
