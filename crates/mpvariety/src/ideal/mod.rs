//! Any number of equations in the plane, conditions, and the points at infinity.
