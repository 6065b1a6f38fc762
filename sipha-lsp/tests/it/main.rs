//! The server, through the bytes of the protocol.

mod diagnostics;
mod features;
mod protocol;
mod script;
mod sync;
