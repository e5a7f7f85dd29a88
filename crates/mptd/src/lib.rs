//! Where two polynomials meet and how many times: triangular decomposition with multiplicities.

mod system;

pub use poly_core::text::{ParseError, Reader};
pub use poly_core::{Limit, LimitExceeded, Limits};
pub use system::System;
