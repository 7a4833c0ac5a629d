//! Lets the rows found in one matrix share their lists of monomials.
//!
//! A row on a shared support stores some zeros. In return its multiples are hashed once for all the
//! sharers, and are subtracted in batches.

use super::packed::set_bits;
use crate::algebra::groebner::linear::DenseRow;
use crate::algebra::groebner::team::Team;

/// A row shares a support if at least this many sixteenths of its entries there are nonzero.
const DENSE_ENOUGH: usize = 8;
/// The rows that a thread takes at a time.
const STINT: usize = 8;

/// Where the rows of a matrix keep their entries.
#[derive(Debug, Default)]
pub struct Layout {
    /// Ascending free columns.
    pub supports: Vec<Vec<u32>>,
    /// One for each row.
    pub places: Vec<Place>,
}

/// A row's lead, and where in a support its other entries are.
#[derive(Clone, Debug, Default)]
pub struct Place {
    pub lead: u32,
    pub support: usize,
    pub pattern: Pattern,
}

/// Which of the first so many positions hold a term.
#[derive(Clone, Debug, Default)]
pub struct Pattern {
    len: usize,
    count: usize,
    words: Vec<u64>,
}

impl Pattern {
    pub fn full(len: usize) -> Self {
        let words = (0..len).step_by(64).map(|start| u64::MAX >> (start + 64).saturating_sub(len)).collect();
        Self { len, count: len, words }
    }

    fn of(coefficients: &[u32]) -> Self {
        let word = |chunk: &[u32]| chunk.iter().rev().fold(0, |word, &c| 2 * word + u64::from(c != 0));
        let words: Vec<u64> = coefficients.chunks(64).map(word).collect();
        Self {
            len: coefficients.len(),
            count: words.iter().map(|word| word.count_ones() as usize).sum(),
            words,
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The number of terms.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    fn covers(&self, coefficients: &[u32]) -> bool {
        self.count == self.len
            || Self::of(coefficients)
                .words
                .iter()
                .zip(&self.words)
                .all(|(used, allowed)| used & !allowed == 0)
    }
}

/// A set of free columns, a bit for each.
#[derive(Clone)]
struct Columns(Vec<u64>);

impl Columns {
    /// Where a row has entries after its lead.
    fn of(row: &DenseRow) -> Self {
        let mut words = vec![0; (row.lead as usize).div_ceil(64)];
        let len = row.columns.partition_point(|&column| column < row.lead);
        let (mut index, mut word) = (0, 0);
        for (&column, &coefficient) in row.columns[..len].iter().zip(&row.coefficients) {
            word = if column / 64 == index { word } else { 0 } | u64::from(coefficient != 0) << (column % 64);
            index = column / 64;
            words[index as usize] = word;
        }
        words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1));
        Self(words)
    }

    fn union<'a>(sets: impl Iterator<Item = &'a Self>) -> Self {
        let mut union = Vec::new();
        for Self(words) in sets {
            union.resize(union.len().max(words.len()), 0);
            union.iter_mut().zip(words).for_each(|(all, word)| *all |= word);
        }
        Self(union)
    }

    fn ascending(&self) -> impl Iterator<Item = u32> {
        self.0
            .iter()
            .enumerate()
            .flat_map(|(index, &word)| set_bits(word).map(move |bit| (64 * index + bit) as u32))
    }

    fn listed(&self) -> Vec<u32> {
        let mut columns = Vec::with_capacity(self.count());
        self.ascending().for_each(|column| columns.push(column));
        columns
    }

    fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// One past the highest.
    fn end(&self) -> u32 {
        self.0.last().map_or(0, |word| 64 * self.0.len() as u32 - word.leading_zeros())
    }
}

impl Layout {
    /// A layout for rows on `width` columns, and each row's coefficients in it.
    pub fn of(mut rows: Vec<DenseRow>, width: usize, team: Team) -> (Self, Vec<Vec<u32>>) {
        let sets = team.map(rows.chunks(STINT), |rows| rows.iter().map(Columns::of).collect::<Vec<_>>());
        let sets: Vec<Columns> = sets.into_iter().flatten().collect();

        let place = |row: &DenseRow| Place { lead: row.lead, ..Place::default() };
        let mut layout = Self { supports: Vec::new(), places: rows.iter().map(place).collect() };
        let sparse = layout.share(&sets, (0..rows.len()).collect());
        // Under a finer grading the rows fall into classes, and a row's lowest column tells its class.
        let mut sparse: Vec<_> = sparse.into_iter().map(|row| (sets[row].ascending().next(), row)).collect();
        sparse.sort_unstable();
        for class in sparse.chunk_by(|a, b| a.0 == b.0) {
            for row in layout.share(&sets, class.iter().map(|entry| entry.1).collect()) {
                layout.share(&sets, vec![row]);
            }
        }

        team.map(rows.chunks_mut(STINT).zip(layout.places.chunks_mut(STINT)), |(rows, places)| {
            let mut spread = vec![0; width];
            for (row, place) in rows.iter_mut().zip(places) {
                row.coefficients = row.on(&layout.supports[place.support][..place.pattern.len], &mut spread);
                place.pattern = Pattern::of(&row.coefficients);
            }
        });
        (layout, rows.into_iter().map(|row| row.coefficients).collect())
    }

    /// Gives the union of their columns to those members that are dense in it; returns the others.
    fn share(&mut self, sets: &[Columns], mut members: Vec<usize>) -> Vec<usize> {
        let union = Columns::union(members.iter().map(|&member| &sets[member])).listed();
        let before = members.len();
        members.retain(|&member| {
            let place = &mut self.places[member];
            place.support = self.supports.len();
            place.pattern.len = union.partition_point(|&column| column < sets[member].end());
            16 * sets[member].count() < DENSE_ENOUGH * place.pattern.len
        });
        if members.len() < before {
            self.supports.push(union);
        }
        members
    }

    /// The columns of a place's entries.
    pub fn columns(&self, place: &Place) -> &[u32] {
        &self.supports[place.support][..place.pattern.len]
    }

    /// The coefficients of each row in its place; `None` if the rows do not fit this layout.
    pub fn arrange(&self, rows: &[DenseRow]) -> Option<Vec<Vec<u32>>> {
        let arrange = |(row, place): (&DenseRow, &Place)| {
            row.within(self.columns(place)).filter(|c| row.lead == place.lead && place.pattern.covers(c))
        };
        rows.iter()
            .zip(&self.places)
            .map(arrange)
            .collect::<Option<_>>()
            .filter(|_| rows.len() == self.places.len())
    }
}
