//! Long work: progress, cancellation, deadlines and parallel loops.
//!
//! Every routine of the mptd crates can be watched and stopped by calling it inside
//! [`Control::run`]. Outside of it, routines run to their end.
//!
//! ```
//! use poly_core::work::{CancelToken, Control, Stopped, checkpoint};
//!
//! let token = CancelToken::new();
//! token.cancel();
//! let outcome = Control::new().cancel_token(token).run(checkpoint);
//! assert_eq!(outcome, Err(Stopped::Cancelled));
//! ```
//!
//! A stop unwinds from a [`checkpoint`] to `run` without calling the panic hook. In a program built
//! with `panic = "abort"` a stop is noticed only before the work starts.

use std::cell::RefCell;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use rayon::prelude::*;

use crate::{Limit, LimitExceeded, Limits};

/// Work estimated below this many nanoseconds stays on the calling thread.
const PARALLEL_NANOS: u64 = 150_000;

/// A flag that stops work from any thread. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks all work that holds this token to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Why work ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// The token was cancelled.
    #[error("cancelled")]
    Cancelled,
    /// The deadline passed.
    #[error("the time limit passed")]
    Deadline,
}

/// How far a phase of the work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The phase, in words for people. The wording may change between releases.
    pub phase: &'static str,
    /// The steps of the phase that are done.
    pub done: u64,
    /// The steps in all, when they are known.
    pub total: Option<u64>,
}

/// Who watches some work, and what stops it.
#[derive(Clone, Default)]
pub struct Control {
    token: Option<CancelToken>,
    deadline: Option<Instant>,
    listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    /// Set only by [`within`], which catches what [`reserve`] throws.
    limits: Option<Limits>,
}

thread_local! {
    static CURRENT: RefCell<Option<Control>> = const { RefCell::new(None) };
}

impl Control {
    /// A control that never stops the work and reports to nobody.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the work when `token` is cancelled.
    #[must_use]
    pub fn cancel_token(mut self, token: CancelToken) -> Self {
        self.token = Some(token);
        self
    }

    /// Stops the work at `deadline`.
    #[must_use]
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// Calls `listener`, from any thread, as the work advances.
    #[must_use]
    pub fn on_progress(mut self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.listener = Some(Arc::new(listener));
        self
    }

    /// Runs `job` under this control, in the caller's rayon pool.
    ///
    /// # Errors
    ///
    /// [`Stopped`] when the token is cancelled or the deadline passes before the job ends.
    pub fn run<T>(&self, job: impl FnOnce() -> T) -> Result<T, Stopped> {
        if let Some(reason) = self.reason_to_stop() {
            return Err(reason);
        }
        let limits = CURRENT.with_borrow(|outer| outer.as_ref()?.limits);
        Self {
            limits,
            ..self.clone()
        }
        .catch(job)
    }

    /// Runs `job` under this control, until it ends or unwinds with an `E`.
    fn catch<T, E: 'static>(self, job: impl FnOnce() -> T) -> Result<T, E> {
        let _scope = Scope::enter(Some(self));
        panic::catch_unwind(AssertUnwindSafe(job)).map_err(|payload| match payload.downcast() {
            Ok(reason) => *reason,
            Err(other) => panic::resume_unwind(other),
        })
    }

    fn reason_to_stop(&self) -> Option<Stopped> {
        if self.token.as_ref().is_some_and(CancelToken::is_cancelled) {
            Some(Stopped::Cancelled)
        } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Some(Stopped::Deadline)
        } else {
            None
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("token", &self.token)
            .field("deadline", &self.deadline)
            .finish_non_exhaustive()
    }
}

/// Sets the thread's control, and holds the previous one to put it back.
struct Scope(Option<Control>);

impl Scope {
    fn enter(control: Option<Control>) -> Self {
        Self(CURRENT.replace(control))
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        CURRENT.set(self.0.take());
    }
}

/// Leaves the enclosing [`Control::run`] if the work is to stop. Costs a few nanoseconds, and a
/// reading of the clock when there is a deadline.
pub fn checkpoint() {
    let reason = CURRENT.with_borrow(|control| control.as_ref()?.reason_to_stop());
    if let Some(reason) = reason
        && cfg!(panic = "unwind")
    {
        panic::resume_unwind(Box::new(reason));
    }
}

/// Runs `job` under the present control, and stops it at a step that would pass the memory limit
/// or what the representations can hold. This covers sizes that show only as the work goes on.
#[doc(hidden)]
pub fn within<T>(limits: &Limits, job: impl FnOnce() -> T) -> Result<T, LimitExceeded> {
    let mut control = CURRENT.with_borrow(Clone::clone).unwrap_or_default();
    control.limits = Some(*limits);
    control.catch(job)
}

/// Leaves the enclosing [`within`], if there is one and a step of so many bytes passes its limit.
#[doc(hidden)]
pub fn reserve(bytes: u64) {
    refuse(|limits| limits.check(Limit::Memory, bytes));
}

/// Leaves the enclosing [`within`], if there is one and `degree` is above the `most` that a routine
/// can work with.
#[doc(hidden)]
pub fn require_degree(degree: usize, most: usize) {
    refuse(|_| LimitExceeded::check_fixed(Limit::Degree, most as u64, degree as u64));
}

fn refuse(check: impl FnOnce(&Limits) -> Result<(), LimitExceeded>) {
    let excess = CURRENT.with_borrow(|control| check(control.as_ref()?.limits.as_ref()?).err());
    if let Some(excess) = excess
        && cfg!(panic = "unwind")
    {
        panic::resume_unwind(Box::new(excess));
    }
}

/// A named stretch of work that reports its steps.
#[doc(hidden)]
#[derive(Debug)]
pub struct Phase {
    name: &'static str,
    done: AtomicU64,
    total: Option<u64>,
}

impl Phase {
    /// Reports the start of a phase of `total` steps.
    pub fn start(name: &'static str, total: Option<usize>) -> Self {
        let total = total.map(|steps| steps as u64);
        let done = AtomicU64::new(0);
        let phase = Self { name, done, total };
        phase.report(0);
        phase
    }

    /// Reports one more step. It is a [`checkpoint`] too.
    pub fn step(&self) {
        self.report(self.done.fetch_add(1, Ordering::Relaxed) + 1);
    }

    fn report(&self, done: u64) {
        if let Some(listener) = CURRENT.with_borrow(|control| control.as_ref()?.listener.clone()) {
            let (phase, total) = (self.name, self.total);
            listener(Progress { phase, done, total });
        }
        checkpoint();
    }
}

/// The number of jobs that [`map`] may run at once.
#[doc(hidden)]
pub fn threads() -> usize {
    rayon::current_num_threads()
}

/// `job(0), ..., job(count - 1)`, on rayon when `nanos_each`, a rough cost of one job, says that it
/// pays. The jobs stay under the caller's control.
#[doc(hidden)]
pub fn map<T: Send>(count: usize, nanos_each: u64, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let checked = |i| {
        checkpoint();
        job(i)
    };
    if count < 2 || nanos_each.saturating_mul(count as u64) < PARALLEL_NANOS {
        return (0..count).map(checked).collect();
    }
    let slots: Vec<Mutex<Option<T>>> = (0..count).map(|_| Mutex::new(None)).collect();
    for_each_in_parallel(count, nanos_each, &|i| {
        *slots[i].lock().unwrap_or_else(PoisonError::into_inner) = Some(checked(i));
    });
    let filled =
        |slot: Mutex<Option<T>>| slot.into_inner().ok().flatten().expect("the job has run");
    slots.into_iter().map(filled).collect()
}

/// This and [`both_in_parallel`] take no type parameters, so that rayon is compiled only once.
#[inline(never)]
fn for_each_in_parallel(count: usize, nanos_each: u64, job: &(dyn Fn(usize) + Sync)) {
    // While this thread waits it may run tasks of other callers, which must not see our control.
    let outer = Scope::enter(None);
    (0..count)
        .into_par_iter()
        .with_max_len((PARALLEL_NANOS / 4 / nanos_each.max(1)).max(1) as usize)
        .for_each_init(|| Scope::enter(outer.0.clone()), |_, i| job(i));
}

#[inline(never)]
fn both_in_parallel(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
    let outer = Scope::enter(None);
    let under = |job: &mut (dyn FnMut() + Send)| {
        let _scope = Scope::enter(outer.0.clone());
        job();
    };
    rayon::join(|| under(a), || under(b));
}

/// Runs two jobs, at once when `nanos`, a rough cost of the lesser one, says that it pays. The jobs
/// stay under the caller's control.
#[doc(hidden)]
pub fn join<A: Send, B: Send>(
    nanos: u64,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if nanos < PARALLEL_NANOS / 2 {
        return (a(), b());
    }
    let (mut a, mut b, mut left, mut right) = (Some(a), Some(b), None, None);
    both_in_parallel(&mut || left = a.take().map(|a| a()), &mut || {
        right = b.take().map(|b| b())
    });
    left.zip(right).expect("both jobs have run")
}
