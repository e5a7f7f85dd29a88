//! Work runs on threads of ours, while the caller waits without the GIL and heeds Ctrl-C.

use std::panic::{self, AssertUnwindSafe};
use std::process;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use mptd::{CancelToken, Control, Error, Stopped};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::convert::raise;

/// How often the caller looks for a signal, a deadline or a cancellation.
const PERIOD: Duration = Duration::from_millis(50);
const STACK_BYTES: usize = 8 << 20;

/// Stops the calls that hold it, from any thread.
#[pyclass(frozen, from_py_object, module = "mptd._native")]
#[derive(Clone, Default)]
pub struct Token(CancelToken);

#[pymethods]
impl Token {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn cancel(&self) {
        self.0.cancel();
    }
}

/// A pool serves one call at a time, so calls from several threads do not wait for each other.
struct Idle {
    process: u32,
    /// As it was asked for: 0 means one for each core.
    threads: usize,
    pool: ThreadPool,
}

/// The lock is taken only under the GIL, so no other thread holds it when Python forks.
fn idle(_: Python<'_>) -> MutexGuard<'static, Vec<Idle>> {
    static IDLE: Mutex<Vec<Idle>> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn take(py: Python<'_>, threads: usize) -> PyResult<Idle> {
    let (mut idle, process) = (idle(py), process::id());
    // A forked child has its parent's pools but none of their threads, and must not even drop them.
    (idle.extract_if(.., |pool| pool.process != process)).for_each(std::mem::forget);
    if let Some(place) = idle.iter().position(|pool| pool.threads == threads) {
        return Ok(idle.swap_remove(place));
    }
    let builder = ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    let pool = builder.num_threads(threads).build();
    Ok(Idle {
        process,
        threads,
        pool: pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?,
    })
}

/// When the work is to run, and for how long.
#[derive(Default, FromPyObject)]
pub struct Schedule {
    threads: usize,
    timeout: Option<f64>,
    token: Option<Token>,
}

impl Schedule {
    /// Runs a job. If the caller stops waiting, the job ends by itself at its next checkpoint.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Control) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let timeout = self
            .timeout
            .and_then(|s| Duration::try_from_secs_f64(s).ok());
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let own = CancelToken::new();
        let mut control = Control::new().cancel_token(own.clone());
        if let Some(deadline) = deadline {
            control = control.deadline(deadline);
        }
        let (workers, (sender, mut receiver)) = (take(py, self.threads)?, mpsc::channel());
        workers.pool.spawn(move || {
            let outcome = AssertUnwindSafe(|| control.run(|| job(&control))?);
            let _ = sender.send(panic::catch_unwind(outcome));
        });
        let heed = || match &self.token {
            Some(token) if token.0.is_cancelled() => Err(raise(Stopped::Cancelled)),
            _ if deadline.is_some_and(|end| Instant::now() > end) => Err(raise(Stopped::Deadline)),
            _ => py.check_signals(),
        };
        loop {
            let receiver = &mut receiver;
            match py.detach(move || receiver.recv_timeout(PERIOD)) {
                Ok(Ok(outcome)) => {
                    idle(py).push(workers);
                    return outcome.map_err(raise);
                }
                Err(RecvTimeoutError::Timeout) => heed().inspect_err(|_| own.cancel())?,
                _ => return Err(PyRuntimeError::new_err("mptd failed, which is a bug")),
            }
        }
    }
}
