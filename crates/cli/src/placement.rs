//! Keeping the other workers off the main thread's core.
//!
//! Linux may start or wake a thread on the core of the thread that asks for it, and leave both there
//! for several milliseconds, which is as long as most systems take. So the workers may use every
//! core but the one where the main thread was. The main thread stays free to move.

#[cfg(target_os = "linux")]
mod system {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

    pub fn current_core() -> usize {
        sched_getcpu()
    }

    pub fn avoid(core: usize, threads: usize) {
        if let Ok(mut allowed) = sched_getaffinity(None)
            && core < CpuSet::MAX_CPU
            && threads <= allowed.count() as usize
        {
            allowed.unset(core);
            // A refusal costs only speed.
            let _ = sched_setaffinity(None, &allowed);
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub fn current_core() -> usize {
        0
    }

    pub fn avoid(_core: usize, _threads: usize) {}
}

/// The core of the calling thread, in a pool of so many threads.
#[derive(Clone, Copy)]
pub struct Taken {
    core: usize,
    threads: usize,
}

impl Taken {
    pub fn here(threads: usize) -> Self {
        let core = system::current_core();
        Self { core, threads }
    }

    /// Keeps the calling thread, and those that it starts, off that core, if there are enough others.
    pub fn avoid(self) {
        system::avoid(self.core, self.threads);
    }
}
