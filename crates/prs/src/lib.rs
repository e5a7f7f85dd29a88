//! Resultants, subresultant chains and primitive remainder sequences.
