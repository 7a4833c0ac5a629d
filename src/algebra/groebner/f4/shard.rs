//! One thread's share of the rows of a matrix, with its own numbering of their monomials.
//!
//! A table that several threads read and one extends would travel between their caches line by line.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::elements::Elements;
use super::packed::{Packed, Table, set_bits};
use crate::algebra::groebner::linear::{Lists, Row};

type Bits = SmallVec<[u64; 2]>;

/// An element times a monomial.
#[derive(Clone, Copy)]
pub struct Multiple<const W: usize> {
    pub element: u32,
    pub multiplier: Packed<W>,
    /// The number of its lead in the first shard.
    pub lead: u32,
    pub is_pivot: bool,
}

/// Pivots and rows to reduce, with their lists.
#[derive(Default)]
pub struct Rows {
    /// Numbers from one shard's table. An entry in which no row has a term stays 0.
    pub lists: Lists,
    pub pivots: Vec<Row>,
    pub rows: Vec<Row>,
}

/// Shards lie side by side, and must not share a cache line.
#[repr(align(128))]
pub struct Shard<const W: usize> {
    pub table: Table<W>,
    /// For a shared support and a multiplier: their list, and the entries that some row has a term in.
    shared_lists: FxHashMap<(u32, Packed<W>), (u32, Bits)>,
    pub added: Rows,
}

impl<const W: usize> Shard<W> {
    pub fn new() -> Self {
        Self { table: Table::new(), shared_lists: FxHashMap::default(), added: Rows::default() }
    }

    /// Adds a row, and numbers its monomials.
    pub fn add(&mut self, multiple: &Multiple<W>, elements: &Elements<W>) {
        let Multiple { element, multiplier, lead, is_pivot } = *multiple;
        let Rows { lists, pivots, rows } = &mut self.added;
        let tail = &elements.tails[element as usize];
        let (support, words) = (&elements.supports[tail.support as usize][..], tail.pattern.words());
        let mut fill = |numbers: &mut [u32], word: usize, wanted: u64| {
            for position in set_bits(wanted).map(|bit| 64 * word + bit) {
                numbers[position] = self.table.number(support[position].times(multiplier));
            }
        };
        let list = if tail.sharers > 1 {
            let fresh = || (lists.add(support.len()), smallvec![0; support.len().div_ceil(64)]);
            let (list, filled) = self.shared_lists.entry((tail.support, multiplier)).or_insert_with(fresh);
            let numbers = lists.starting_at_mut(*list);
            for (word, (&wanted, filled)) in words.iter().zip(filled).enumerate() {
                fill(numbers, word, wanted & !*filled);
                *filled |= wanted;
            }
            *list
        } else {
            let list = lists.add(support.len());
            let numbers = lists.starting_at_mut(list);
            words.iter().enumerate().for_each(|(word, &wanted)| fill(numbers, word, wanted));
            list
        };
        let row = Row { element, lead, list, len: tail.pattern.len() as u32 };
        if is_pivot { pivots.push(row) } else { rows.push(row) }
    }
}
