//! The pool of threads. The calling thread is one of them, and the others start when there is work.

use std::cell::Cell;
use std::hint::black_box;
use std::thread;

use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use crate::failure::Failure;
use crate::placement::Taken;

pub const STACK_BYTES: usize = 8 << 20;

/// The part of its heap that a thread asks for at once.
const HEAP_BYTES: usize = 4 << 20;

/// Spares the calling thread a system call for every few pages that it allocates or frees.
///
/// glibc maps each large block by itself and trims its heaps eagerly, until it has seen a larger block
/// freed. The second block here then extends the thread's heap, which stays. No page is touched, and
/// with another allocator nothing comes of it.
pub fn widen_heap() {
    for bytes in [HEAP_BYTES, HEAP_BYTES - (1 << 16)] {
        let _ = black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes);
    }
}

pub struct Workers {
    _pool: ThreadPool,
    /// Until these start, the calling thread runs all of the pool's jobs.
    unborn: Cell<Vec<ThreadBuilder>>,
}

impl Workers {
    /// Makes the calling thread, for good, the first of a pool of `count`.
    pub fn new(count: usize) -> Result<Self, Failure> {
        let mut unborn = Vec::new();
        let builder = ThreadPoolBuilder::new()
            .num_threads(count)
            .use_current_thread();
        let postpone = |thread| {
            unborn.push(thread);
            Ok(())
        };
        let pool = builder
            .spawn_handler(postpone)
            .build()
            .map_err(Failure::limit)?;
        Ok(Self {
            _pool: pool,
            unborn: Cell::new(unborn),
        })
    }

    /// Starts the other threads.
    pub fn wake(&self) {
        let threads = self.unborn.take();
        if !threads.is_empty() {
            let taken = Taken::here(threads.len() + 1);
            start(threads, Some(taken));
            // If the new thread waits for this core, it needs a moment on it to leave.
            thread::yield_now();
        }
    }
}

/// Each new thread starts its share of the rest, so the caller pays for one. If the system refuses a
/// thread, the others do its work.
fn start(mut threads: Vec<ThreadBuilder>, taken: Option<Taken>) {
    if let Some(first) = threads.pop() {
        let _ = thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || {
                if let Some(taken) = taken {
                    taken.avoid();
                }
                start(threads.split_off(threads.len() / 2), None);
                start(threads, None);
                widen_heap();
                first.run();
            });
    }
}
