//! Subresultants in three or more variables, modulo primes.
