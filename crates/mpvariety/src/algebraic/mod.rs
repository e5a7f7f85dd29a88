//! Plane systems over a number field.
