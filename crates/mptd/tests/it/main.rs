//! Tests through the public interface.

mod verify;
