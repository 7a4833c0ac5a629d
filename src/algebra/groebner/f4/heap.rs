//! Spares a large run the system calls with which glibc's allocator grows and shrinks its heaps.
//!
//! The blocks reserved here are never touched, so with another allocator this costs nothing.

use std::sync::Once;

use crate::algebra::groebner::team::Team;

/// Once it has seen a block of this size freed, glibc keeps twice as much for later use
/// (`M_MMAP_THRESHOLD` in mallopt(3)).
const BLOCK: usize = 16 << 20;

/// Has the memory of one matrix kept for the next, instead of being faulted in again.
pub fn prepare(team: Team) {
    static DONE: Once = Once::new();
    DONE.call_once(|| {
        drop(reserve(BLOCK));
        // Each thread's heap would grow a few pages at a time, and stall the others' page faults each time.
        team.tell_all(|| drop([reserve(BLOCK - (1 << 20)), reserve(BLOCK - (1 << 20))]));
    });
}

fn reserve(bytes: usize) -> Vec<u8> {
    let mut block = Vec::new();
    // A refusal costs only speed.
    let _ = block.try_reserve_exact(bytes);
    std::hint::black_box(block)
}
