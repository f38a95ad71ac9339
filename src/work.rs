//! Running long stages: threads, progress and cancellation.
//!
//! Threads are scoped to one call, because hosts unload plug-ins and no thread may outlive its
//! session. Results come back in input order, so they are the same at any thread count.

use std::cell::Cell;
use std::iter;
use std::sync::atomic::{AtomicU8, AtomicU32, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread::{self, Scope, ScopedJoinHandle};

use crate::error::{Error, ErrorKind, Result};
use crate::sorting::Sorting;

/// Watches and cancels a session's long calls from another thread.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    /// [`CANCELLED`] and [`CLOSED`], in one place because inner loops read it.
    stops: AtomicU8,
    /// The bits of an `f32`. Non-negative floats order as their bits do.
    progress: AtomicU32,
    /// The progress at which the call cancels itself.
    #[cfg(test)]
    cancel_at: OnceLock<f32>,
}

const CANCELLED: u8 = 1;
const CLOSED: u8 = 2;

impl Monitor {
    /// How far the running or latest mesh build or bind has come, from 0 to 1. An edit sets it to 0.
    pub fn progress(&self) -> f32 {
        f32::from_bits(self.0.progress.load(Ordering::Relaxed))
    }

    /// Makes the running mesh build or bind fail with [`Cancelled`](crate::ErrorKind::Cancelled).
    /// A call that starts later is not affected.
    pub fn cancel(&self) {
        self.0.stops.fetch_or(CANCELLED, Ordering::Relaxed);
    }

    /// A monitor that cancels its call as soon as that reports this much progress. A test can then
    /// stop a call at a chosen stage, with no race.
    #[cfg(test)]
    pub(crate) fn cancelling_at(progress: f32) -> Self {
        Self(Arc::new(Signals { cancel_at: progress.into(), ..Signals::default() }))
    }

    /// Marks the work that an edit has undone as still to do.
    pub(crate) fn rewind(&self) {
        self.0.progress.store(0, Ordering::Relaxed);
    }

    pub(crate) fn finish(&self) {
        self.0.progress.store(1.0_f32.to_bits(), Ordering::Relaxed);
    }

    /// Cancels the running call and every later one, for a session that is being destroyed.
    pub(crate) fn close(&self) {
        self.0.stops.fetch_or(CLOSED, Ordering::Relaxed);
    }
}

thread_local! {
    /// Whether this thread's panics are caught and reported by the C API, and so must not print.
    pub(crate) static PANICS_ARE_CAUGHT: Cell<bool> = const { Cell::new(false) };
}

/// One long call's share of the machine and of the progress bar.
#[derive(Clone, Debug)]
pub struct Work {
    monitor: Monitor,
    threads: usize,
    /// The fewest tasks for each thread.
    lot: usize,
    span: (f32, f32),
}

impl Work {
    /// Starts a call that `monitor` watches. With 0 `threads` it uses every core.
    pub fn start(monitor: &Monitor, threads: usize) -> Self {
        monitor.0.stops.fetch_and(!CANCELLED, Ordering::Relaxed);
        monitor.rewind();
        // Asking the system reads several files, which takes as long as moving a part.
        static CORES: OnceLock<usize> = OnceLock::new();
        let threads = match threads {
            0 => *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from)),
            count => count,
        };
        Self { monitor: monitor.clone(), threads, lot: 1, span: (0.0, 1.0) }
    }

    /// The step of this work that runs from `from` to `to`, as shares of it.
    pub fn step(&self, from: f32, to: f32) -> Self {
        Self { span: (self.overall(from), self.overall(to)), ..self.clone() }
    }

    /// The same work, where a thread is only worth its start for at least this many tasks.
    pub fn in_lots_of(&self, tasks: usize) -> Self {
        Self { lot: tasks, ..self.clone() }
    }

    fn overall(&self, share: f32) -> f32 {
        self.span.0 + (self.span.1 - self.span.0) * share
    }

    /// Reports the share of this step that is done. Progress never goes back.
    pub fn report(&self, share: f32) {
        self.monitor.0.progress.fetch_max(self.overall(share).to_bits(), Ordering::Relaxed);
        #[cfg(test)]
        if self.monitor.0.cancel_at.get().is_some_and(|&at| self.monitor.progress() >= at) {
            self.monitor.cancel();
        }
    }

    /// Fails once the call is cancelled. Long loops ask at least every 10 ms.
    #[inline]
    pub fn check(&self) -> Result<()> {
        #[cold]
        fn cancelled() -> Error {
            Error::new(ErrorKind::Cancelled, "the call was cancelled")
        }
        if self.monitor.0.stops.load(Ordering::Relaxed) == 0 { Ok(()) } else { Err(cancelled()) }
    }

    /// Runs `task` on every item, spread over threads, and reports this step's progress.
    pub fn map<T: Send, R: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        task: impl Fn(T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let items: Vec<T> = items.into_iter().collect();
        let count = items.len();
        let queue = Mutex::new(items.into_iter().enumerate());
        let finished = AtomicUsize::new(0);
        let take = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let run = |(index, item)| {
            let result = self.check().and_then(|()| task(item));
            self.report((finished.fetch_add(1, Ordering::Relaxed) + 1) as f32 / count as f32);
            (index, result)
        };
        let drain = || iter::from_fn(take).map(run).collect();

        let mut results: Vec<_> = match self.threads.min(count / self.lot) {
            0 | 1 => drain(),
            threads => on_threads(threads, drain),
        };
        results.order_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

/// Runs `job` on this thread and on others, `threads` in all, and joins what they return.
fn on_threads<R: Send>(threads: usize, job: impl Fn() -> Vec<R> + Sync) -> Vec<R> {
    thread::scope(|scope| {
        let helpers: Vec<_> = (1..threads).filter_map(|_| spawn(scope, &job)).collect();
        let mut results = job();
        results.extend(helpers.into_iter().flat_map(join));
        results
    })
}

/// Starts a helper. A host at its thread limit gets none, and still gets its result.
fn spawn<'scope, R: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    job: impl FnOnce() -> R + Send + 'scope,
) -> Option<ScopedJoinHandle<'scope, R>> {
    // A scope makes std allocate a handle for the host's main thread that it never frees. Leak
    // checkers cannot see std's pointer to it, and can see this one.
    static FIRST_CALLER: OnceLock<thread::Thread> = OnceLock::new();
    FIRST_CALLER.get_or_init(thread::current);

    let caught = PANICS_ARE_CAUGHT.get();
    let helper = move || {
        PANICS_ARE_CAUGHT.set(caught);
        job()
    };
    thread::Builder::new().spawn_scoped(scope, helper).ok()
}

fn join<R>(helper: ScopedJoinHandle<R>) -> R {
    helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_at_any_thread_count() {
        for threads in [1, 2, 7] {
            let monitor = Monitor::default();
            let squares = Work::start(&monitor, threads).map(0..50, |i| Ok(i * i)).unwrap();
            assert_eq!(squares, (0..50).map(|i| i * i).collect::<Vec<_>>());
            assert_eq!(monitor.progress(), 1.0);
        }
    }

    #[test]
    fn a_cancel_stops_the_running_call_only() {
        let monitor = Monitor::default();
        let cancelled = Work::start(&monitor, 1).map(0..2, |_| {
            monitor.cancel();
            Ok(())
        });
        assert_eq!(cancelled.unwrap_err().kind(), ErrorKind::Cancelled);
        assert!(Work::start(&monitor, 1).check().is_ok());
    }
}
