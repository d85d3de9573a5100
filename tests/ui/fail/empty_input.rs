// A call with no token at all gets a note in rustc's words too, so `tests/ui.rs` checks that one without a snapshot.
use stlc::stlc;

fn main() {
    let _ = stlc!("");
}
