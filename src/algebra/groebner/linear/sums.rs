//! The accumulator: for each column and lane a field element, not yet reduced.

use std::ops::Range;

use super::{LANES, Lanes};

/// The lanes in one vector.
pub const QUAD: usize = 4;

/// Four lanes of one column.
pub type Quad = [u64; QUAD];

/// Some columns of some of the lanes. Fewer lanes take less memory, and less time.
pub struct Sums<'a> {
    /// Column by column.
    pub quads: &'a mut [Quad],
    /// Which quads of the [`LANES`] lanes each column has.
    pub held: Range<usize>,
}

impl Sums<'_> {
    pub fn width(&self) -> usize {
        self.quads.len() / self.held.len()
    }

    #[inline]
    pub fn column(&mut self, column: usize) -> &mut [Quad] {
        &mut self.quads[column * self.held.len()..][..self.held.len()]
    }

    #[inline]
    pub fn entry(&mut self, column: u32, lane: usize) -> &mut u64 {
        &mut self.quads[column as usize * self.held.len() + lane / QUAD - self.held.start][lane % QUAD]
    }

    /// The sums of one lane in the columns below `end`.
    pub fn lane(&self, lane: usize, end: usize) -> impl Iterator<Item = u64> {
        let quad = lane / QUAD - self.held.start;
        self.quads.chunks_exact(self.held.len()).take(end).map(move |column| column[quad][lane % QUAD])
    }

    /// Puts entries into a column that is zero in the lanes that they use.
    #[inline]
    pub fn put(&mut self, column: usize, entries: &Lanes) {
        let entries = &entries.as_chunks::<QUAD>().0[self.held.clone()];
        for (sums, entries) in self.column(column).iter_mut().zip(entries) {
            *sums = std::array::from_fn(|lane| sums[lane] | u64::from(entries[lane]));
        }
    }

    /// The entries of the lanes that are held, and zeros.
    pub fn own(&self, entries: &Lanes) -> Lanes {
        std::array::from_fn(|lane| if self.held.contains(&(lane / QUAD)) { entries[lane] } else { 0 })
    }

    pub fn clear(&mut self) {
        self.quads.fill([0; QUAD]);
    }
}

/// The most quads that are reserved beyond the need.
const MAX_SPARE: usize = 1 << 20;

/// The words in two cache lines, which processors fetch as a pair.
const ALIGNMENT: usize = 16;

/// Memory for sums, which is all zero between uses.
#[derive(Default)]
pub struct Accumulator(Vec<u64>);

impl Accumulator {
    /// So many columns of some quads.
    pub fn sums(&mut self, width: usize, held: Range<usize>) -> Sums<'_> {
        debug_assert!(!held.is_empty() && held.end <= LANES / QUAD);
        let count = width * held.len();
        let words = QUAD * count + ALIGNMENT;
        if self.0.capacity() < words {
            // Touching fresh memory costs as much as a light reduction; reserving it costs nothing.
            self.0 = Vec::new();
            self.0.reserve_exact(words + QUAD * (15 * count).min(MAX_SPARE));
        }
        self.0.resize(self.0.len().max(words), 0);
        let start = (self.0.as_ptr().addr() / size_of::<u64>()).wrapping_neg() % ALIGNMENT;
        Sums { quads: &mut self.0[start..].as_chunks_mut().0[..count], held }
    }
}
