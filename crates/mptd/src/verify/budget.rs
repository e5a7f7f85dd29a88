//! The bound on the work of one trial.

use std::cell::Cell;

use poly_core::work::{checkpoint, reserve};

use super::Halt;

/// No table of a trial may take more bytes than this, whatever the limit on memory.
const MOST_BYTES: usize = 1 << 30;

/// How many more modular multiplications, or steps of a like cost, a trial may take.
pub(super) struct Budget(Cell<f64>);

impl Budget {
    pub(super) fn new(products: f64) -> Self {
        Self(Cell::new(products))
    }

    /// Refuses a step that is predicted to take more than is left.
    pub(super) fn afford(&self, products: f64) -> Result<(), Halt> {
        (products <= self.0.get())
            .then_some(())
            .ok_or(Halt::TooLarge)
    }

    /// Pays for a step whose cost is predicted.
    pub(super) fn charge(&self, products: f64) -> Result<(), Halt> {
        self.afford(products)?;
        let before = self.0.replace(self.0.get() - products);
        // The control is heeded about once in a million products.
        if before as u64 >> 20 != self.0.get() as u64 >> 20 {
            checkpoint();
        }
        Ok(())
    }

    /// Pays for a step whose cost is counted.
    pub(super) fn spend(&self, products: usize) -> Result<(), Halt> {
        self.charge(products as f64)
    }

    /// Refuses a table of so many bytes if it is too large for a trial, or for the limit on memory.
    pub(super) fn hold(bytes: usize) -> Result<(), Halt> {
        (bytes <= MOST_BYTES).then_some(()).ok_or(Halt::TooLarge)?;
        reserve(bytes as u64);
        Ok(())
    }
}
