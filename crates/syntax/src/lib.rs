//! Equations as people and algebra systems write them, read into expression trees.
