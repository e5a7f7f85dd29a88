//! One plane algebraic curve: singular points, genus, real topology and picture.
