//! Shares the blocks of a busy step among threads.

use std::cell::{Cell, RefCell};
use std::sync::{Mutex, PoisonError};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

const MAX_THREADS: usize = 256;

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
#[inline]
pub(super) fn share<J>(
    jobs: impl Iterator<Item = J> + Send,
    is_large: bool,
    work: impl Fn(J) + Sync,
) {
    let is_shared = is_large && ALLOWED.get() > 1;
    let jobs = Mutex::new(jobs);
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let worker = || std::iter::from_fn(next).for_each(&work);
    if is_shared { on_all_threads(&worker) } else { worker() }
}

fn on_all_threads(worker: &(dyn Fn() + Sync)) {
    let helpers = ALLOWED.get() - 1;
    let pool = HELPERS.take().filter(|pool| pool.current_num_threads() == helpers);
    // If the system gives no more threads, this one does it all.
    let pool = pool
        .or_else(|| ThreadPoolBuilder::new().num_threads(helpers).stack_size(8 << 20).build().ok());
    match &pool {
        Some(pool) => pool.in_place_scope(|scope| {
            (0..helpers).for_each(|_| scope.spawn(|_| worker()));
            worker();
        }),
        None => worker(),
    }
    HELPERS.set(pool);
}
