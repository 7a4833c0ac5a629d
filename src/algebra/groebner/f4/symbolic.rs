//! Symbolic preprocessing: from the rows to reduce, to the whole matrix.
//!
//! It goes in waves: the rows of one wave bring new monomials, whose reducers are the next wave. Each
//! [shard](super::shard) takes a part of a wave, and the first then collects what the others have met. A
//! wave is the same set however it is shared, and so are the matrix and the work counted.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::elements::{Elements, Reducers};
use super::packed::Packed;
use super::shard::{Multiple, Shard};
use super::sorting;
use super::{Halt, MAX_VARIABLES};
use crate::algebra::groebner::linear::{Lists, Matrix, Pivots, Row};
use crate::algebra::groebner::team::Team;
use crate::algebra::{Control, Error, MonomialOrder, Result, limits};

/// The most column indices in one matrix: 8 GiB of them.
const MAX_ENTRIES: usize = 1 << 31;
/// The most columns. Each thread takes 128 bytes for each.
const MAX_COLUMNS: usize = 1 << 24;
/// With more shards, collecting their monomials would take longer than finding them.
const MAX_SHARDS: usize = 4;
/// The monomials that a thread finds reducers for at a time.
const STINT: usize = 256;
/// The work in a wave from which threads share it.
const WORTH_SHARING: u64 = 20_000;

/// Some rows of a wave, and the work in adding them.
struct Stint<const W: usize> {
    multiples: Vec<Multiple<W>>,
    work: u64,
}

/// A matrix under construction. Until the end its columns are numbered as the first shard met them.
pub struct Builder<'a, const W: usize> {
    elements: &'a Elements<W>,
    first: Shard<W>,
    /// Each with the first shard's number for each of its own.
    others: Vec<(Shard<W>, Vec<u32>)>,
    given: Vec<(u32, u32, bool)>,
    /// The leads of the pivots that were given, by number.
    has_pivot: Vec<bool>,
    entries: AtomicUsize,
    team: Team,
    control: &'a Control,
}

impl<'a, const W: usize> Builder<'a, W> {
    pub fn new(elements: &'a Elements<W>, team: Team, control: &'a Control) -> Self {
        let others = (1..team.at_most(MAX_SHARDS).size()).map(|_| (Shard::new(), vec![0])).collect();
        let (given, has_pivot, entries) = Default::default();
        Self { elements, first: Shard::new(), others, given, has_pivot, entries, team, control }
    }

    /// Adds the multiple of an element that has the given lead, as a row to reduce.
    pub fn add_row(&mut self, element: u32, lead: Packed<W>) {
        self.given.push((element, self.first.table.number(lead), false));
    }

    /// Adds such a multiple as the pivot of its lead, which has none yet.
    pub fn add_pivot(&mut self, element: u32, lead: Packed<W>) {
        let number = self.first.table.number(lead);
        self.has_pivot.resize(self.first.table.monomials.len(), false);
        self.has_pivot[number as usize] = true;
        self.given.push((element, number, true));
    }

    /// Deals out rows, given by element, the number of the lead, and whether they are pivots. Rows that
    /// can share a list go to one shard.
    fn deal(&self, rows: impl Iterator<Item = (u32, u32, bool)>) -> Stint<W> {
        let mut dealt = Stint { multiples: Vec::with_capacity(rows.size_hint().1.unwrap_or(0)), work: 0 };
        for (element, lead, is_pivot) in rows {
            let tail = &self.elements.tails[element as usize];
            let multiplier = self.first.table.monomials[lead as usize].over(self.elements.leads.of(element));
            let shard = multiplier.scatter(tail.support, 1 + self.others.len());
            dealt.multiples.push(Multiple { element, multiplier, lead, is_pivot, shard: shard as u8 });
            dealt.work += (100 + 3 * W * tail.pattern.count() / tail.sharers.min(8)) as u64;
        }
        dealt
    }

    fn add_wave(&mut self, wave: &[Stint<W>]) -> Result<()> {
        let work = wave.iter().map(|dealt| dealt.work).sum();
        self.control.spend(work)?;
        let (elements, entries, control) = (self.elements, &self.entries, self.control);
        let add = |(index, shard): (usize, &mut Shard<W>)| {
            for multiples in wave.iter().flat_map(|dealt| dealt.multiples.chunks(STINT)) {
                let before = shard.lists.entries();
                let own = multiples.iter().filter(|multiple| usize::from(multiple.shard) == index);
                own.for_each(|multiple| shard.add(multiple, elements));
                let added = shard.lists.entries() - before;
                check_size(entries.fetch_add(added, Relaxed) + added, shard.table.monomials.len())?;
                control.check()?;
            }
            Ok(())
        };
        let mut shards = vec![&mut self.first];
        shards.extend(self.others.iter_mut().map(|other| &mut other.0));
        let team = if work > WORTH_SHARING { self.team } else { Team::ALONE };
        team.map(shards.into_iter().enumerate(), add).into_iter().collect::<Result<()>>()?;
        for (shard, numbers) in &mut self.others {
            numbers
                .extend(shard.table.monomials[numbers.len()..].iter().map(|&m| self.first.table.number(m)));
        }
        check_size(0, self.first.table.monomials.len())
    }

    /// Adds a pivot for every reducible monomial. Returns the highest total degree.
    fn close(&mut self) -> Result<u64, Halt> {
        let mut wave = vec![self.deal(self.given.iter().copied())];
        let (elements, mut done, top) = (self.elements, 1, &AtomicU64::new(0));
        let (packing, reducers) = (elements.leads.packing, Reducers::new(elements));
        loop {
            self.add_wave(&wave)?;
            let monomials = &self.first.table.monomials;
            if done == monomials.len() {
                return Ok(top.load(Relaxed));
            }
            self.control.spend(100 * (monomials.len() - done) as u64)?;
            let find = |start: usize| {
                self.control.check()?;
                let numbers = start..monomials.len().min(start + STINT);
                if monomials[numbers.clone()].iter().any(|&m| packing.overflows(m)) {
                    return Err(Halt::Overflow);
                }
                top.fetch_max(
                    monomials[numbers.clone()].iter().fold(0, |top, &m| packing.degree(m).max(top)),
                    Relaxed,
                );
                let exponents = &mut [0; MAX_VARIABLES + 1][..packing.variables];
                let open = numbers.filter(|&number| self.has_pivot.get(number) != Some(&true));
                let pivot =
                    |number: usize| Some((reducers.find(monomials[number], exponents)?, number as u32, true));
                Ok(self.deal(open.filter_map(pivot)))
            };
            wave = self
                .team
                .map((done..monomials.len()).step_by(STINT), find)
                .into_iter()
                .collect::<Result<_, Halt>>()?;
            limits::check_degree(top.load(Relaxed))?;
            done = monomials.len();
        }
    }

    /// Completes the matrix and sorts its columns. Returns it with the monomial of each column.
    ///
    /// With `tails_only`, the rows' leads move to extra columns above all others, where nothing
    /// reduces them.
    pub fn finish(
        mut self,
        order: &MonomialOrder,
        tails_only: bool,
    ) -> Result<(Matrix, Vec<Packed<W>>), Halt> {
        let top_degree = self.close()?;
        let Self { elements, mut first, others, team, .. } = self;
        let sorted =
            sorting::ascending(&first.table.monomials, top_degree, elements.leads.packing, order, team);
        let mut columns = vec![0; sorted.len()];
        (0..).zip(&sorted).for_each(|(column, &number)| columns[number as usize] = column);
        let (mut lists, mut pivots, mut rows, mut list_count) = (Vec::new(), Vec::new(), Vec::new(), 0);
        let met = std::mem::take(&mut first.table.monomials);
        let others = others.into_iter().map(|(shard, numbers)| (shard, Some(numbers)));
        for (shard, numbers) in std::iter::once((first, None)).chain(others) {
            let first_list = list_count;
            list_count += shard.lists.len() as u32;
            pivots.push((first_list, shard.pivots));
            rows.push((first_list, shard.rows));
            lists.push((shard.lists, numbers));
        }
        let mut rows: Vec<Row> = placed(&rows, &columns).collect();
        // Neighbours then need much the same pivots.
        rows.sort_unstable_by_key(|row| {
            (row.lead, elements.tails[row.element as usize].pattern.count(), row.element)
        });
        let width = met.len() + if tails_only { rows.len() } else { 0 };
        let (pivots, (lists, mut monomials)) = team.join(
            || Pivots::new(width, list_count as usize, placed(&pivots, &columns)),
            || {
                (
                    in_columns(lists, &columns, team),
                    sorted.iter().map(|&number| met[number as usize]).collect::<Vec<_>>(),
                )
            },
        );
        for row in rows.iter_mut().filter(|_| tails_only) {
            monomials.push(monomials[row.lead as usize]);
            row.lead = monomials.len() as u32 - 1;
        }
        Ok((Matrix::new(lists, pivots, rows), monomials))
    }
}

/// The rows of all the shards, each given with the number of its first list, as the matrix has them.
fn placed(parts: &[(u32, Vec<Row>)], columns: &[u32]) -> impl Iterator<Item = Row> {
    parts.iter().flat_map(move |(first_list, rows)| {
        rows.iter().map(move |row| Row {
            lead: columns[row.lead as usize],
            list: first_list + row.list,
            ..*row
        })
    })
}

/// The lists of all the shards, with columns for numbers.
fn in_columns(mut parts: Vec<(Lists, Option<Vec<u32>>)>, columns: &[u32], team: Team) -> Lists {
    let mut blocks = Vec::new();
    for (lists, numbers) in parts.iter_mut().rev() {
        numbers.iter_mut().flatten().for_each(|number| *number = columns[*number as usize]);
        let columns = numbers.as_deref().unwrap_or(columns);
        blocks.extend(lists.blocks_mut().map(|block| (block, columns)));
    }
    team.map(blocks.into_iter(), |(block, columns)| {
        block.iter_mut().for_each(|number| *number = columns[*number as usize]);
    });
    Lists::concatenated(parts.into_iter().map(|part| part.0))
}

fn check_size(entries: usize, columns: usize) -> Result<()> {
    if entries > MAX_ENTRIES || columns > MAX_COLUMNS {
        return Err(Error::refused(format!(
            "a matrix in the Gröbner basis computation is too large: the limits are {MAX_COLUMNS} columns and {MAX_ENTRIES} entries"
        )));
    }
    Ok(())
}
