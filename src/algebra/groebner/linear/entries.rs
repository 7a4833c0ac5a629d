//! A block of rows outside the accumulator, and its own echelon form.

use std::sync::Arc;

use smallvec::SmallVec;

use super::echelon::{Block, DenseRow};
use super::{Arithmetic, LANES, Lanes, Multiple, QUAD, Sums};

/// The columns that are transformed at a time, within the first-level cache.
const WINDOW: usize = 64;

/// The nonzero columns of an accumulator, ascending, and their entries.
#[derive(Default)]
pub struct Entries {
    columns: Vec<u32>,
    entries: Vec<Lanes>,
}

impl Entries {
    /// Empties an accumulator.
    pub fn drain(field: &Arithmetic, sums: &mut Sums) -> Self {
        let (mut drained, width) = (Self::default(), sums.width());
        for column in 0..width {
            if let Some(lanes) = field.take(sums, column) {
                if drained.is_empty() {
                    drained.columns.reserve(width - column);
                    drained.entries.reserve(width - column);
                }
                drained.columns.push(column as u32);
                drained.entries.push(lanes);
            }
        }
        drained
    }

    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Puts the entries into an accumulator that is zero in the lanes that they use.
    pub fn add_to(&self, sums: &mut Sums) {
        self.columns.iter().zip(&self.entries).for_each(|(&column, lanes)| sums.put(column as usize, lanes));
    }

    /// The rows in some lanes, given with their leads.
    pub fn into_rows(self, leads: impl Iterator<Item = (usize, u32)>) -> Block {
        let columns: Arc<[u32]> = self.columns.into();
        let row = |(lane, lead): (usize, u32)| {
            (
                lane,
                DenseRow { lead, columns: columns.clone(), coefficients: Vec::with_capacity(columns.len()) },
            )
        };
        let mut rows: Vec<(usize, DenseRow)> = leads.map(row).collect();
        for window in self.entries.chunks(WINDOW) {
            for (lane, row) in &mut rows {
                row.coefficients.extend(window.iter().map(|lanes| lanes[*lane % LANES]));
            }
        }
        rows.into_iter().map(|row| row.1).collect()
    }

    /// The reduced echelon form of the lanes in so many quads, and the lanes that suffice to span it.
    ///
    /// It goes down the columns a window at a time. The row operations so far are applied to a window
    /// all together, and are kept beside it as what they make of a unit matrix.
    pub fn echelonize(mut self, field: &Arithmetic, quads: usize) -> (Block, Vec<usize>) {
        if self.is_empty() {
            return Default::default();
        }
        let mut memory = [[0; QUAD]; (LANES + WINDOW) * LANES / QUAD];
        let sums = &mut Sums { quads: &mut memory[..(LANES + WINDOW) * quads], held: 0..quads };
        (0..QUAD * quads).for_each(|lane| *sums.entry(lane as u32, lane) = 1);
        let positions: [u32; LANES + WINDOW] = std::array::from_fn(|position| position as u32);
        // For each pivot: its lane, its lead, and the multiples of that lane as given to take off each lane.
        let (mut lanes, mut leads, mut operations) = (Vec::new(), Vec::new(), Vec::<Lanes>::new());
        let mut given = [[0; WINDOW]; LANES];
        let mut kept = self.columns.len();
        for end in (1..=self.columns.len()).rev().step_by(WINDOW) {
            let start = end.saturating_sub(WINDOW);
            let window = &self.entries[start..end];
            window.iter().enumerate().for_each(|(offset, entries)| sums.put(LANES + offset, entries));
            for (row, &lane) in given.iter_mut().zip(&lanes) {
                row.iter_mut().zip(window).for_each(|(to, entries): (_, &Lanes)| *to = entries[lane % LANES]);
            }
            let multiples: SmallVec<[Multiple; LANES]> = operations
                .iter()
                .zip(&given)
                .map(|(factors, row)| Multiple { factors, coefficients: row })
                .collect();
            field.subtract(sums, &positions[LANES..][..end - start], &multiples);
            drop(multiples);
            // A later pivot's lane is zero in the columns that have been passed, and leaves them as they are.
            let mut is_pivot: Lanes =
                std::array::from_fn(|lane| if lanes.contains(&lane) { u32::MAX } else { 0 });
            for index in (start..end).rev() {
                let position = LANES + index - start;
                let Some(column) = field.take(sums, position) else { continue };
                let others: Lanes = std::array::from_fn(|lane| column[lane] & !is_pivot[lane]);
                if others == [0; LANES] {
                    kept -= 1;
                    (self.columns[kept], self.entries[kept]) = (self.columns[index], column);
                    continue;
                }
                let lane = others.iter().take_while(|&&entry| entry == 0).count();
                clear_with(lane, &column, field, sums, &positions[..position]);
                is_pivot[lane] = u32::MAX;
                lanes.push(lane);
                leads.push(self.columns[index]);
            }
            if operations.len() < lanes.len() {
                operations = lanes.iter().map(|&lane| operation_of(lane, field, sums)).collect();
            }
        }
        self.columns.drain(..kept);
        self.entries.drain(..kept);
        (self.into_rows(lanes.iter().copied().zip(leads)), lanes)
    }
}

/// Makes a lane monic at a column that has been taken out, and clears that column in the other lanes.
fn clear_with(lane: usize, column: &Lanes, field: &Arithmetic, sums: &mut Sums, below: &[u32]) {
    let inverse = field.inv(column[lane]);
    let mut factors = column.map(|entry| field.mul(entry, inverse));
    factors[lane] = field.sub(1, inverse);
    let row = field.lane(sums, lane, below.len());
    field.subtract(sums, below, &[Multiple { factors: &factors, coefficients: &row }]);
}

/// What has been taken off a column of the unit matrix.
fn operation_of(lane: usize, field: &Arithmetic, sums: &mut Sums) -> Lanes {
    let column = field.take(sums, lane).unwrap_or_default();
    sums.put(lane, &column);
    std::array::from_fn(|other| field.sub((other == lane).into(), column[other]))
}
