//! The shape of a Macaulay matrix, and elimination by its known pivots.
//!
//! The coefficients stay with the basis elements, so one shape serves every prime.

use smallvec::SmallVec;

use super::{Arithmetic, LANES, Lanes, Lists, MAX_BATCH, Multiple, Sums};

/// A monic basis element times a monomial.
#[derive(Clone, Copy, Debug, Default)]
pub struct Row {
    /// Whose coefficients it has.
    pub element: u32,
    /// The column of its leading 1.
    pub lead: u32,
    /// Its other columns are the first `len` of this list.
    pub list: u32,
    /// The number of entries after the leading one.
    pub len: u32,
}

/// Pivot rows on one list are subtracted together on the columns that they have in common. That
/// waits until the last of them is reached, which is in time: those columns lie below its lead.
#[derive(Clone, Copy, Debug)]
struct Turn {
    /// The entries left to the batch.
    common: u32,
    /// The batch's previous pivot, or the pivot itself if it is the first.
    previous: u32,
    is_last: bool,
    /// Where its factors wait for the batch.
    slot: u32,
}

/// The known pivots of a matrix, and the plan for eliminating by them.
pub struct Pivots {
    width: usize,
    rows: Vec<Row>,
    turns: Vec<Turn>,
    slots: usize,
    entries_from: Vec<u64>,
    free: Vec<u32>,
}

impl Pivots {
    /// Plans the elimination, for which the contents of the lists do not matter.
    pub fn new(width: usize, list_count: usize, pivots: impl Iterator<Item = Row>) -> Self {
        // Each goes to the place of its lead, from the top; no lead is in column 0.
        let mut rows = vec![Row::default(); width];
        pivots.for_each(|pivot| rows[width - 1 - pivot.lead as usize] = pivot);
        let free = (1..width as u32).filter(|&column| rows[width - 1 - column as usize].lead == 0).collect();
        rows.retain(|row| row.lead != 0);
        rows.shrink_to_fit();
        let mut turns = plan_batches(&rows, list_count);
        let slots = assign_slots(&mut turns);
        let mut entries_from = vec![0; rows.len().div_ceil(Sweep::STRIDE) + 1];
        for (stride, rows) in rows.chunks(Sweep::STRIDE).enumerate().rev() {
            entries_from[stride] =
                entries_from[stride + 1] + rows.iter().map(|row: &Row| u64::from(row.len)).sum::<u64>();
        }
        Self { width, rows, turns, slots, entries_from, free }
    }
}

/// Known pivots, and rows to reduce by them.
#[derive(Debug)]
pub struct Matrix {
    pub width: usize,
    /// Lists of columns, shared between rows. They ascend, except that column 0, which is no
    /// monomial's, stands where every row has a zero.
    lists: Lists,
    /// With distinct leads, highest first.
    pub pivots: Vec<Row>,
    turns: Vec<Turn>,
    slots: usize,
    /// The entries in the pivots from each stride of a [`Sweep`] on.
    entries_from: Vec<u64>,
    pub rows: Vec<Row>,
    /// The columns without a pivot, ascending.
    pub free: Vec<u32>,
}

impl Matrix {
    pub fn new(lists: Lists, pivots: Pivots, rows: Vec<Row>) -> Self {
        let Pivots { width, rows: pivots, turns, slots, entries_from, free } = pivots;
        Self { width, lists, pivots, turns, slots, entries_from, rows, free }
    }

    /// The columns of a row's entries after the leading one.
    #[inline]
    pub fn tail(&self, row: &Row) -> &[u32] {
        &self.lists.starting_at(row.list)[..row.len as usize]
    }

    /// Drops the rows in whose tails no pivot has anything to do, and returns them.
    pub fn take_reduced_rows(&mut self) -> Vec<Row> {
        let mut has_pivot = vec![false; self.width];
        self.pivots.iter().for_each(|pivot| has_pivot[pivot.lead as usize] = true);
        let rows = std::mem::take(&mut self.rows).into_iter();
        let (open, reduced) =
            rows.partition(|row| self.tail(row).iter().any(|&column| has_pivot[column as usize]));
        self.rows = open;
        reduced
    }

    /// The units of work in one [`Sweep`] over a prime field.
    pub(super) fn cost(&self) -> u64 {
        self.entries_from[0] + 10 * (self.pivots.len() + self.free.len()) as u64
    }

    /// The units of work in reducing so many rows.
    pub fn work(&self, rows: usize) -> u64 {
        rows.div_ceil(LANES) as u64 * self.cost()
    }

    /// Puts rows into the accumulator, one in each lane.
    pub(super) fn load(&self, rows: &[Row], coefficients: &[Vec<u32>], sums: &mut Sums) {
        for (lane, row) in rows.iter().enumerate() {
            *sums.entry(row.lead, lane) = 1;
            for (&column, &coefficient) in self.tail(row).iter().zip(&coefficients[row.element as usize]) {
                *sums.entry(column, lane) |= u64::from(coefficient);
            }
        }
    }

    /// Subtracts a multiple of a row from each lane.
    pub(super) fn mix(
        &self,
        row: &Row,
        factors: &Lanes,
        field: &Arithmetic,
        coefficients: &[Vec<u32>],
        sums: &mut Sums,
    ) {
        field.subtract(sums, &[row.lead], &[Multiple { factors, coefficients: &[1] }]);
        field.subtract(
            sums,
            self.tail(row),
            &[Multiple { factors, coefficients: &coefficients[row.element as usize] }],
        );
    }
}

/// How far the pivot columns of an accumulator have been cleared.
pub(super) struct Sweep {
    /// The pivots that have had their turn.
    done: usize,
    /// By slot, what waits for its batch.
    factors: Vec<Option<Lanes>>,
}

impl Sweep {
    /// The pivots between two looks at what else goes on.
    const STRIDE: usize = 64;

    pub fn of(matrix: &Matrix) -> Self {
        Self { done: 0, factors: vec![None; matrix.slots] }
    }

    /// The same, for an accumulator that holds only some of the lanes.
    pub fn of_lanes(&self, sums: &Sums) -> Self {
        Self {
            done: self.done,
            factors: self.factors.iter().map(|slot| slot.as_ref().map(|f| sums.own(f))).collect(),
        }
    }

    /// Whether what is left outweighs moving the accumulator.
    pub fn is_worth_dividing(&self, matrix: &Matrix) -> bool {
        matrix.entries_from[self.done / Self::STRIDE] > (8 * matrix.width + 100_000) as u64
    }

    /// Goes on by a stride, and returns whether pivots are left.
    pub fn advance(
        &mut self,
        matrix: &Matrix,
        field: &Arithmetic,
        coefficients: &[Vec<u32>],
        sums: &mut Sums,
    ) -> bool {
        let (factors, end) = (&mut self.factors[..], matrix.pivots.len().min(self.done + Self::STRIDE));
        for index in std::mem::replace(&mut self.done, end)..end {
            let (pivot, turn) = (&matrix.pivots[index], &matrix.turns[index]);
            factors[turn.slot as usize] = field.take(sums, pivot.lead as usize);
            let common = turn.common as usize;
            if let Some(factors) = &factors[turn.slot as usize] {
                let coefficients = &coefficients[pivot.element as usize][common..];
                field.subtract(sums, &matrix.tail(pivot)[common..], &[Multiple { factors, coefficients }]);
            }
            if turn.is_last {
                let mut batch = SmallVec::<[Multiple; MAX_BATCH]>::new();
                for member in batch_ending_at(index, &matrix.turns) {
                    if let Some(factors) = &factors[matrix.turns[member].slot as usize] {
                        let coefficients = &coefficients[matrix.pivots[member].element as usize];
                        batch.push(Multiple { factors, coefficients });
                    }
                }
                field.subtract(sums, &matrix.tail(pivot)[..common], &batch);
            }
        }
        end < matrix.pivots.len()
    }
}

fn batch_ending_at(last: usize, turns: &[Turn]) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(last), |&member| {
        Some(turns[member].previous as usize).filter(|&p| p != member)
    })
}

fn plan_batches(pivots: &[Row], list_count: usize) -> Vec<Turn> {
    let alone = |index| Turn { common: 0, previous: index, is_last: false, slot: 0 };
    let mut turns: Vec<Turn> = (0..pivots.len() as u32).map(alone).collect();
    // For each list, the batch being gathered: its last pivot, its size, and its first pivot's length.
    let mut gathering = vec![(0, 0, 0); list_count];
    for (index, pivot) in (0..).zip(pivots) {
        let (last, size, length) = &mut gathering[pivot.list as usize];
        if *size == 0 || *size == MAX_BATCH as u32 / 2 || 4 * pivot.len.abs_diff(*length) > *length {
            (*size, *length) = (0, pivot.len);
        } else {
            turns[*last as usize].is_last = false;
            turns[index as usize] = Turn { previous: *last, is_last: true, ..alone(index) };
        }
        (*last, *size) = (index, *size + 1);
    }
    for last in 0..turns.len() {
        if turns[last].is_last {
            let members: SmallVec<[usize; MAX_BATCH]> = batch_ending_at(last, &turns).collect();
            let common = members.iter().map(|&member| pivots[member].len).min().unwrap_or(0);
            members.into_iter().for_each(|member| turns[member].common = common);
        }
    }
    turns
}

/// Gives each pivot a slot that is free until its batch ends, and returns how many that takes.
fn assign_slots(turns: &mut [Turn]) -> usize {
    let (mut vacant, mut count) = (Vec::new(), 0);
    for index in 0..turns.len() {
        if vacant.is_empty() {
            vacant.push(count);
            count += 1;
        }
        turns[index].slot = vacant[vacant.len() - 1];
        if turns[index].common == 0 {
            turns[index].is_last = false;
            continue;
        }
        vacant.pop();
        if turns[index].is_last {
            vacant.extend(batch_ending_at(index, turns).map(|member| turns[member].slot));
        }
    }
    count as usize
}
