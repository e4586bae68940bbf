//! Shares the blocks of a busy step among threads.

use std::cell::{Cell, RefCell};
use std::iter::from_fn;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon_core::{ThreadPool, ThreadPoolBuilder, Yield};

const MAX_THREADS: usize = 256;
/// A busy machine can keep a helper waiting for milliseconds, which shorter work would not make up for.
const LEAST_WORK: Duration = Duration::from_millis(4);
/// How long the first jobs are timed, to tell how long all will take.
const TRIAL: Duration = Duration::from_micros(100);

thread_local! {
    static ALLOWED: Cell<usize> = const { Cell::new(1) };
    /// The threads beside this one. They start when a step first has enough work for them.
    static HELPERS: RefCell<Option<ThreadPool>> = const { RefCell::new(None) };
}

/// Calls `run`, and lets the spaces that take steps in it use up to `threads` threads, this one among them.
///
/// The results are the same for any number. Elsewhere, as in the runs of an experiment, a space keeps
/// to the thread that runs it.
pub fn with_threads<R>(threads: usize, run: impl FnOnce() -> R) -> R {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            ALLOWED.set(self.0);
        }
    }
    let _restore = Restore(ALLOWED.replace(threads.clamp(1, MAX_THREADS)));
    run()
}

/// Does the `work` for each job: on all threads if there is enough, and otherwise here.
///
/// Each thread has a stretch of the jobs, so that the same cells stay in its cache from step to step.
/// When it is done, it helps with the far ends of the others.
#[inline]
pub(super) fn share<J: Send>(
    jobs: impl Iterator<Item = J>,
    is_large: bool,
    work: impl Fn(J) + Sync,
) {
    let threads = ALLOWED.get();
    if !is_large || threads == 1 {
        return jobs.for_each(work);
    }
    let (mut jobs, start) = (Vec::from_iter(jobs).into_iter(), Instant::now());
    let tried =
        from_fn(|| if start.elapsed() < TRIAL { jobs.next() } else { None }).map(&work).count();
    let count = jobs.len();
    if start.elapsed() * (count as u32) <= LEAST_WORK * (tried as u32) {
        return jobs.for_each(work);
    }
    let mut jobs = Vec::from_iter(jobs);
    let stretches =
        (0..threads).rev().map(|nth| Mutex::new(jobs.split_off(nth * count / threads).into_iter()));
    let stretches = Vec::from_iter(stretches);
    let jobs_of =
        |nth: usize| stretches[nth % threads].lock().unwrap_or_else(PoisonError::into_inner);
    on_all_threads(&|own| {
        from_fn(|| jobs_of(own).next()).for_each(&work);
        (own + 1..own + threads)
            .for_each(|other| from_fn(|| jobs_of(other).next_back()).for_each(&work));
    });
}

/// Calls `worker` on each thread, with a number that tells it from the others.
fn on_all_threads(worker: &(dyn Fn(usize) + Sync)) {
    let helpers = ALLOWED.get() - 1;
    let pool = HELPERS.take().filter(|pool| pool.current_num_threads() == helpers);
    // If the system gives no more threads, this one does it all.
    let pool = pool
        .or_else(|| ThreadPoolBuilder::new().num_threads(helpers).stack_size(8 << 20).build().ok());
    let busy = AtomicUsize::new(helpers);
    match &pool {
        Some(pool) => pool.in_place_scope(|scope| {
            for _ in 0..helpers {
                scope.spawn(|_| {
                    worker(rayon_core::current_thread_index().map_or(0, |index| index + 1));
                    rayon_core::spawn(|| {
                        stay_awake(|| rayon_core::yield_now() == Some(Yield::Idle))
                    });
                    busy.fetch_sub(1, Relaxed);
                });
            }
            worker(0);
            stay_awake(|| busy.load(Relaxed) > 0);
        }),
        None => worker(0),
    }
    HELPERS.set(pool);
}

/// Waits for a moment without sleeping. A system may put threads that keep waking each other on one core.
fn stay_awake(is_waiting: impl Fn() -> bool) {
    let start = Instant::now();
    while is_waiting() && start.elapsed() < Duration::from_millis(2) {
        std::thread::yield_now();
    }
}
