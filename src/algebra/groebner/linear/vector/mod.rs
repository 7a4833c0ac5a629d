//! The inner loops modulo a prime, in vector instructions that are chosen at run time.
//!
//! Each loop is written once over [`Vector`]. This is the crate's only module with `unsafe`.
#![allow(unsafe_code)]

mod registers;

use std::ops::Range;

#[cfg(target_arch = "x86_64")]
use self::registers::{Avx2, Avx512};
use self::registers::{Instructions, LOW, Portable, QuadVector, Vector};
use super::sums::{QUAD, Quad, Sums};
use super::{LANES, MAX_BATCH, Multiple};
use crate::algebra::field::PrimeField;

/// A prime with the constants that delay and perform reduction by it.
#[derive(Clone, Copy, Debug)]
pub struct Modulus {
    pub field: PrimeField,
    instructions: Instructions,
    /// A multiple of `p * 2^32` that sums are kept below, or 0 if they cannot overflow.
    ceiling: u64,
    /// How many products may be added before the ceiling is taken off again.
    delay: usize,
    /// `2^32 mod p`.
    wrap: u32,
    /// Shoup's quotients `floor(c * 2^32 / p)` for `c = wrap` and `c = 1`.
    quotients: [u32; 2],
}

impl Modulus {
    /// The constants for a field, with the best code that this processor runs.
    pub fn new(field: PrimeField) -> Self {
        let p = u64::from(field.modulus());
        // A sum below the ceiling, plus `delay` products, must stay below 2^64 and twice the ceiling.
        let room = |ceiling: u64| (ceiling, (ceiling.min(u64::MAX - ceiling) / (p * p)) as usize);
        let (ceiling, delay) = match p {
            // A column takes one product from each row, and rows are numbered by 32 bits.
            ..0x1_0000 => (0, MAX_BATCH),
            _ => std::cmp::max_by_key(room(p << 32), room(p << 33), |&(_, delay)| delay),
        };
        let wrap = (1 << 32) % p;
        Self {
            field,
            instructions: Instructions::best(),
            ceiling,
            delay,
            wrap: wrap as u32,
            quotients: [wrap, 1].map(|c| ((c << 32) / p) as u32),
        }
    }

    /// Empties a column into its residues, which are zero before. Returns whether any is not.
    #[inline]
    pub fn take(&self, column: &mut [Quad], residues: &mut [[u32; QUAD]]) -> bool {
        match self.instructions {
            Instructions::Portable => take::<Portable>(self, column, residues),
            // SAFETY: AVX2 was detected.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 | Instructions::Avx512 => unsafe { take_in_avx2(self, column, residues) },
        }
    }

    /// See [`Arithmetic::subtract`](super::Arithmetic::subtract).
    #[inline]
    pub fn subtract(&self, sums: &mut Sums, columns: &[u32], multiples: &[Multiple]) {
        match self.instructions {
            Instructions::Portable => subtract_portably(self, sums, columns, multiples),
            // SAFETY: AVX2 was detected.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 | Instructions::Avx512 => unsafe {
                subtract_in_avx2(self, sums, columns, multiples)
            },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn take_in_avx2(modulus: &Modulus, column: &mut [Quad], residues: &mut [[u32; QUAD]]) -> bool {
    take::<Avx2>(modulus, column, residues)
}

fn subtract_portably(modulus: &Modulus, sums: &mut Sums, columns: &[u32], multiples: &[Multiple]) {
    if let Some(job) = Job::new(modulus, sums, columns, multiples) {
        job.subtract_by_quads::<Portable>(multiples);
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn subtract_in_avx2(modulus: &Modulus, sums: &mut Sums, columns: &[u32], multiples: &[Multiple]) {
    let Some(job) = Job::new(modulus, sums, columns, multiples) else { return };
    if modulus.instructions == Instructions::Avx512 && job.used.len() > 2 && job.stride == LANES / QUAD {
        // SAFETY: AVX-512 was detected.
        unsafe { subtract_in_avx512(job, multiples) }
    } else {
        job.subtract_by_quads::<Avx2>(multiples);
    }
}

/// Works on all the lanes, which the accumulator must hold.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn subtract_in_avx512(job: Job, multiples: &[Multiple]) {
    Job { used: 0..LANES / QUAD, ..job }.subtract::<Avx512, 2>(multiples);
}

/// Repeats a statement for each number below a constant that is at most 4. Written out so, the vectors
/// of a column stay in registers at every level of optimisation.
macro_rules! for_each_vector {
    ($quad:ident < $count:ident: $statement:expr) => {
        for_each_vector!($quad < $count: $statement; 0 1 2 3)
    };
    ($quad:ident < $count:ident: $statement:expr; $($index:literal)*) => {
        $(let $quad = $index; if $quad < $count { $statement; })*
    };
}

/// Takes `bound` off each 32 bits that have reached it.
#[inline(always)]
fn fold<V: Vector>(value: V, bound: V) -> V {
    value.min_halves(value.sub(bound))
}

#[inline(always)]
fn take<V: QuadVector>(modulus: &Modulus, column: &mut [Quad], residues: &mut [[u32; QUAD]]) -> bool {
    if column.iter().all(|&quad| quad == [0; QUAD]) {
        return false;
    }
    let (p, wrap) = (V::splat(modulus.field.modulus().into()), V::splat_low(modulus.wrap));
    let (high_quotient, low_quotient) =
        (V::splat_low(modulus.quotients[0]), V::splat_low(modulus.quotients[1]));
    let mut total = V::splat(0);
    for (quad, residues) in column.iter_mut().zip(residues) {
        // Shoup's product leaves the share of each 32 bits below 2p.
        let sum = V::load(&[std::mem::take(quad)]);
        let high = sum.high().mul_low(wrap).sub(sum.high().mul_low(high_quotient).high().mul_low(p));
        let low = sum.min_halves(V::splat(LOW)).sub(sum.mul_low(low_quotient).high().mul_low(p));
        let reduced = fold(fold(high, p).add(fold(low, p)), p);
        (*residues, total) = (reduced.narrow(), total.add(reduced));
    }
    !total.is_zero()
}

/// `sum + entry * factors`, kept below any ceiling. A closure would not be compiled for AVX2.
#[inline(always)]
fn add_product<V: Vector, const COUNT: usize>(
    mut sum: [V; COUNT],
    entry: u32,
    factors: [V; COUNT],
    ceiling: Option<V>,
) -> [V; COUNT] {
    let entry = V::splat_low(entry);
    for_each_vector!(q < COUNT: sum[q] = sum[q].add(entry.mul_low(factors[q])));
    if let Some(ceiling) = ceiling {
        for_each_vector!(q < COUNT: sum[q] = fold(sum[q], ceiling));
    }
    sum
}

/// A subtraction from some adjacent quads of some columns.
struct Job<'a> {
    modulus: &'a Modulus,
    /// Those of the accumulator, of which each column has `stride`, from quad `first_held` of the lanes on.
    quads: &'a mut [Quad],
    stride: usize,
    first_held: usize,
    /// The quads of the lanes to work on.
    used: Range<usize>,
    columns: &'a [u32],
}

impl<'a> Job<'a> {
    /// Quads at either end in which all the factors vanish are left alone; `None` if that is all of them.
    #[inline(always)]
    fn new(
        modulus: &'a Modulus,
        sums: &'a mut Sums,
        columns: &'a [u32],
        multiples: &[Multiple],
    ) -> Option<Self> {
        const QUADS: usize = LANES / QUAD;
        let mut used = 0u32;
        for multiple in multiples {
            let factors = multiple.factors.as_chunks::<QUAD>().0;
            for_each_vector!(q < QUADS: used |= u32::from(factors[q] != [0; QUAD]) << q);
        }
        let used = used.trailing_zeros() as usize..used.checked_ilog2()? as usize + 1;
        Some(Self {
            modulus,
            stride: sums.held.len(),
            first_held: sums.held.start,
            quads: sums.quads,
            used,
            columns,
        })
    }

    #[inline(always)]
    fn subtract_by_quads<V: QuadVector>(self, multiples: &[Multiple]) {
        match self.used.len() {
            1 => self.subtract::<V, 1>(multiples),
            2 => self.subtract::<V, 2>(multiples),
            3 => self.subtract::<V, 3>(multiples),
            _ => self.subtract::<V, 4>(multiples),
        }
    }

    /// Subtracts in `COUNT` vectors of each column.
    #[inline(always)]
    fn subtract<V: Vector, const COUNT: usize>(mut self, mut multiples: &[Multiple]) {
        while !multiples.is_empty() {
            let done = match (multiples.len(), self.modulus.ceiling) {
                (1, 0) => self.subtract_first::<V, COUNT, 1, 0>(multiples),
                (1, _) => self.subtract_first::<V, COUNT, 1, 1>(multiples),
                (2..=3, 0) => self.subtract_first::<V, COUNT, 2, 0>(multiples),
                (4..=7, 0) => self.subtract_first::<V, COUNT, 4, 0>(multiples),
                (_, 0) => self.subtract_first::<V, COUNT, 8, 0>(multiples),
                (rows, _) if rows < 4 || self.modulus.delay < 4 => {
                    self.subtract_first::<V, COUNT, 2, 2>(multiples)
                }
                (4..=7, _) => self.subtract_first::<V, COUNT, 4, 4>(multiples),
                _ if self.modulus.delay < 8 => self.subtract_first::<V, COUNT, 8, 4>(multiples),
                _ => self.subtract_first::<V, COUNT, 8, 8>(multiples),
            };
            multiples = &multiples[done..];
        }
    }

    /// Subtracts `ROWS` multiples with one load and store of each column, folding after every `DELAY`.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "iterators here are not always unrolled")]
    fn subtract_first<V: Vector, const COUNT: usize, const ROWS: usize, const DELAY: usize>(
        &mut self,
        multiples: &[Multiple],
    ) -> usize {
        let (p, ceiling) = (V::splat(self.modulus.field.modulus().into()), V::splat(self.modulus.ceiling));
        let (columns, stride, quads) =
            (self.columns, self.stride, &mut self.quads[self.used.start - self.first_held..]);
        let (mut negated, mut rows) = ([[p; COUNT]; ROWS], [columns; ROWS]);
        for k in 0..ROWS {
            rows[k] = &multiples[k].coefficients[..columns.len()];
            let factors = &multiples[k].factors.as_chunks().0[self.used.start..][..COUNT * V::QUADS];
            for_each_vector!(q < COUNT: negated[k][q] = p.sub(V::widen(&factors[q * V::QUADS..])));
        }
        // SAFETY: each row was cut to the length of `columns`, and `position` is an index of that.
        let entry = |k: usize, position: usize| unsafe { *rows[k].get_unchecked(position) };
        let ceiling_after = |k: usize| (DELAY > 0 && (k + 1).is_multiple_of(DELAY)).then_some(ceiling);
        let last_start = quads.len().checked_sub(COUNT * V::QUADS).expect("there is a column");
        let start_of = |position: usize| {
            let start = columns[position] as usize * stride;
            assert!(start <= last_start);
            start
        };
        let mut position = 0;
        // With many rows the factors do not fit the registers, so two columns share each load of them.
        // Only a column that stands for zeros can occur twice.
        while ROWS > 2 && position + 1 < columns.len() {
            let starts = [start_of(position), start_of(position + 1)];
            // SAFETY: `start_of` has checked the bounds.
            let (mut first, mut second) = unsafe { (load(quads, starts[0]), load(quads, starts[1])) };
            for k in 0..ROWS {
                first = add_product(first, entry(k, position), negated[k], ceiling_after(k));
                second = add_product(second, entry(k, position + 1), negated[k], ceiling_after(k));
            }
            // SAFETY: as above.
            unsafe { (store(first, quads, starts[0]), store(second, quads, starts[1])) };
            position += 2;
        }
        for position in position..columns.len() {
            let start = start_of(position);
            // SAFETY: as above.
            let mut sum = unsafe { load(quads, start) };
            for k in 0..ROWS {
                sum = add_product(sum, entry(k, position), negated[k], ceiling_after(k));
            }
            // SAFETY: as above.
            unsafe { store(sum, quads, start) };
        }
        ROWS
    }
}

/// # Safety
/// There must be quads for `COUNT` vectors from `start` on.
#[inline(always)]
unsafe fn load<V: Vector, const COUNT: usize>(quads: &[Quad], start: usize) -> [V; COUNT] {
    let mut vectors = [V::splat(0); COUNT];
    for_each_vector!(q < COUNT: vectors[q] = V::load(unsafe { quads.get_unchecked(start + q * V::QUADS..start + (q + 1) * V::QUADS) }));
    vectors
}

/// # Safety
/// There must be quads for `COUNT` vectors from `start` on.
#[inline(always)]
unsafe fn store<V: Vector, const COUNT: usize>(vectors: [V; COUNT], quads: &mut [Quad], start: usize) {
    for_each_vector!(q < COUNT: vectors[q].store(unsafe { quads.get_unchecked_mut(start + q * V::QUADS..start + (q + 1) * V::QUADS) }));
}

#[cfg(test)]
mod tests {
    use super::super::Lanes;
    use super::*;
    use crate::algebra::random::Random;

    #[test]
    fn all_instruction_sets_agree_with_plain_arithmetic_at_the_extremes() {
        let mut random = Random::seeded(6);
        let columns = [4, 0, 3];
        let primes = [2, 3, 32003, 65521, 65537, 1073741789, 1073741827, 1300000003, 1700000009, 2147483647];
        for (p, held) in primes.into_iter().flat_map(|p| [0..4, 1..4, 0..2, 2..3].map(|held| (p, held))) {
            let field = PrimeField::new(p).unwrap();
            let twins: Vec<_> = Instructions::available()
                .map(|instructions| Modulus { instructions, ..Modulus::new(field) })
                .collect();
            let (mut memories, mut expected) =
                (vec![vec![[0; QUAD]; 5 * held.len()]; twins.len()], [[0; LANES]; 5]);
            for trial in 0..300 {
                // Sometimes only some of the quads have anything to do.
                let ends = [0, 1].map(|_| held.start + random.index(held.len()));
                let used = if trial % 3 == 0 {
                    held.clone()
                } else {
                    ends[0].min(ends[1])..ends[0].max(ends[1]) + 1
                };
                let mut draw =
                    |extreme: u64| (if trial % 50 < 25 { extreme } else { random.below(p) }) as u32;
                let row = |_| {
                    let factors =
                        std::array::from_fn(|lane| if used.contains(&(lane / QUAD)) { draw(1) } else { 0 });
                    (factors, [p - 1; 3].map(&mut draw))
                };
                let rows: Vec<(Lanes, [u32; 3])> = (0..trial % 17).map(row).collect();
                for (factors, row) in &rows {
                    for (&column, &entry) in columns.iter().zip(row) {
                        for (value, &factor) in expected[column as usize].iter_mut().zip(factors) {
                            *value = field.sub(*value, field.mul(factor, entry));
                        }
                    }
                }
                let multiples: Vec<_> =
                    rows.iter().map(|(factors, row)| Multiple { factors, coefficients: row }).collect();
                for (twin, quads) in twins.iter().zip(&mut memories) {
                    let mut sums = Sums { quads, held: held.clone() };
                    twin.subtract(&mut sums, &columns, &multiples);
                    for (column, expected) in expected.iter().enumerate() {
                        let (mut copy, mut residues) = (sums.column(column).to_vec(), [0; LANES]);
                        let is_nonzero = twin.take(&mut copy, &mut residues.as_chunks_mut().0[held.start..]);
                        assert_eq!((&residues, is_nonzero), (expected, residues != [0; LANES]), "p = {p}");
                        assert!(copy.iter().all(|&quad| quad == [0; QUAD]));
                    }
                }
            }
        }
    }
}
