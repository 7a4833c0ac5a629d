//! What goes into the lanes of the blocks of one pass: rows, or random combinations of them.

use std::ops::Range;

use super::sums::{QUAD, Sums};
use super::{LANES, Reduction};
use crate::algebra::random::Random;

#[derive(Clone, Copy)]
pub struct Source {
    /// In all the blocks together.
    pub lanes: usize,
    /// The rows in each combination; `None` for every row by itself, in order.
    pub mixed: Option<usize>,
    /// The pass ends with a block whose rank falls short of its lanes by more than this.
    slack: usize,
}

impl Source {
    pub fn rows(count: usize) -> Self {
        Self { lanes: count, mixed: None, slack: LANES }
    }

    /// At least `count` combinations, in whole vectors.
    pub fn combinations(count: usize, mixed: usize, slack: usize) -> Self {
        Self { lanes: count.next_multiple_of(QUAD), mixed: Some(mixed), slack }
    }

    pub fn blocks(&self) -> usize {
        self.lanes.div_ceil(LANES)
    }

    pub fn lanes_of(&self, block: usize) -> Range<usize> {
        block * LANES..self.lanes.min((block + 1) * LANES)
    }

    pub fn quads(&self, block: usize) -> usize {
        self.lanes_of(block).len().div_ceil(QUAD)
    }

    /// Whether the pass ends with a block that added this rank.
    pub fn ends_with(&self, block: usize, rank: usize) -> bool {
        block + 1 == self.blocks() || rank + self.slack < self.lanes_of(block).len()
    }

    pub fn load(&self, block: usize, reduction: &Reduction, sums: &mut Sums) {
        let Reduction { matrix, rows, field, coefficients, .. } = *reduction;
        let Some(mixed) = self.mixed else {
            return matrix.load(&rows[self.lanes_of(block)], coefficients, sums);
        };
        let mut starts = Random::seeded(mixed as u64);
        let mut random = Random::seeded((mixed as u64) << 32 | block as u64);
        // One row from each of `mixed` equal stretches; the blocks go round each stretch.
        for stretch in 0..mixed {
            let stretch = &rows[stretch * rows.len() / mixed..(stretch + 1) * rows.len() / mixed];
            let row = &stretch[(starts.index(stretch.len()) + block) % stretch.len()];
            let mut factors = [0; LANES];
            factors[..QUAD * sums.held.end].fill_with(|| random.below(field.size()) as u32);
            matrix.mix(row, &factors, field, coefficients, sums);
        }
    }
}
