//! The inner loops modulo a prime, in AVX2 where the processor has it, with a portable twin.
//!
//! Each loop is written once over [`Vector`]. This is the crate's only module with `unsafe`.
#![allow(unsafe_code)]

use super::sums::{QUAD, Quad, Sums};
use super::{LANES, MAX_BATCH, Multiple};
use crate::algebra::field::PrimeField;

/// Four 64-bit words.
trait Vector: Copy {
    fn load(words: [u64; 4]) -> Self;
    fn words(self) -> [u64; 4];
    fn widen(halves: [u32; 4]) -> Self;
    /// The low halves.
    fn narrow(self) -> [u32; 4];
    fn splat(word: u64) -> Self;
    /// A vector whose words have these low halves; the high halves are arbitrary.
    fn splat_low(half: u32) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    /// The products of the low halves.
    fn mul_low(self, other: Self) -> Self;
    /// The minimum of each 32-bit half on its own.
    fn min_halves(self, other: Self) -> Self;
    /// The high halves, moved down.
    fn high(self) -> Self;
    fn is_zero(self) -> bool;
}

#[derive(Clone, Copy)]
struct Portable([u64; 4]);

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|k| operation(self.0[k], other.0[k])))
    }
}

const LOW: u64 = u32::MAX as u64;

#[rustfmt::skip]
impl Vector for Portable {
    #[inline(always)] fn load(words: [u64; 4]) -> Self { Self(words) }
    #[inline(always)] fn words(self) -> [u64; 4] { self.0 }
    #[inline(always)] fn widen(halves: [u32; 4]) -> Self { Self(halves.map(u64::from)) }
    #[inline(always)] fn narrow(self) -> [u32; 4] { self.0.map(|word| word as u32) }
    #[inline(always)] fn splat(word: u64) -> Self { Self([word; 4]) }
    #[inline(always)] fn splat_low(half: u32) -> Self { Self([half.into(); 4]) }
    #[inline(always)] fn add(self, other: Self) -> Self { self.zip(other, u64::wrapping_add) }
    #[inline(always)] fn sub(self, other: Self) -> Self { self.zip(other, u64::wrapping_sub) }
    #[inline(always)] fn mul_low(self, other: Self) -> Self { self.zip(other, |a, b| (a & LOW) * (b & LOW)) }
    #[inline(always)] fn min_halves(self, other: Self) -> Self {
        self.zip(other, |a, b| (a & LOW).min(b & LOW) | (a & !LOW).min(b & !LOW))
    }
    #[inline(always)] fn high(self) -> Self { Self(self.0.map(|a| a >> 32)) }
    #[inline(always)] fn is_zero(self) -> bool { self.0 == [0; 4] }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Modulus, Multiple, QUAD, Quad, Sums, Vector};

    /// Made only inside this module's functions, which are called only where AVX2 was detected.
    #[derive(Clone, Copy)]
    struct Avx2(__m256i);

    // SAFETY: a value of this type shows that the processor has AVX2, and any bits are valid both as
    // a vector and as four words.
    #[rustfmt::skip]
    impl Vector for Avx2 {
        #[inline(always)] fn load(words: [u64; 4]) -> Self { Self(unsafe { transmute::<[u64; 4], __m256i>(words) }) }
        #[inline(always)] fn words(self) -> [u64; 4] { unsafe { transmute::<__m256i, [u64; 4]>(self.0) } }
        #[inline(always)] fn widen(halves: [u32; 4]) -> Self { Self(unsafe { _mm256_cvtepu32_epi64(transmute::<[u32; 4], __m128i>(halves)) }) }
        #[inline(always)] fn narrow(self) -> [u32; 4] {
            unsafe { transmute::<__m128i, [u32; 4]>(_mm256_castsi256_si128(_mm256_permutevar8x32_epi32(self.0, _mm256_setr_epi32(0, 2, 4, 6, 0, 0, 0, 0)))) }
        }
        #[inline(always)] fn splat(word: u64) -> Self { Self(unsafe { _mm256_set1_epi64x(word as i64) }) }
        #[inline(always)] fn splat_low(half: u32) -> Self { Self(unsafe { _mm256_set1_epi32(half as i32) }) }
        #[inline(always)] fn add(self, other: Self) -> Self { Self(unsafe { _mm256_add_epi64(self.0, other.0) }) }
        #[inline(always)] fn sub(self, other: Self) -> Self { Self(unsafe { _mm256_sub_epi64(self.0, other.0) }) }
        #[inline(always)] fn mul_low(self, other: Self) -> Self { Self(unsafe { _mm256_mul_epu32(self.0, other.0) }) }
        #[inline(always)] fn min_halves(self, other: Self) -> Self { Self(unsafe { _mm256_min_epu32(self.0, other.0) }) }
        #[inline(always)] fn high(self) -> Self { Self(unsafe { _mm256_srli_epi64::<32>(self.0) }) }
        #[inline(always)] fn is_zero(self) -> bool { unsafe { _mm256_testz_si256(self.0, self.0) != 0 } }
    }

    #[target_feature(enable = "avx2")]
    pub fn take(modulus: &Modulus, column: &mut [Quad], residues: &mut [[u32; QUAD]]) -> bool {
        super::take::<Avx2>(modulus, column, residues)
    }

    #[target_feature(enable = "avx2")]
    pub fn subtract(modulus: &Modulus, sums: &mut Sums, columns: &[u32], multiples: &[Multiple]) {
        super::subtract::<Avx2>(modulus, sums, columns, multiples);
    }
}

/// A prime with the constants that delay and perform reduction by it.
#[derive(Clone, Copy, Debug)]
pub struct Modulus {
    pub field: PrimeField,
    has_avx2: bool,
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
        #[cfg(target_arch = "x86_64")]
        let has_avx2 = is_x86_feature_detected!("avx2");
        #[cfg(not(target_arch = "x86_64"))]
        let has_avx2 = false;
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
            has_avx2,
            ceiling,
            delay,
            wrap: wrap as u32,
            quotients: [wrap, 1].map(|c| ((c << 32) / p) as u32),
        }
    }

    /// Empties a column into its residues, which are zero before. Returns whether any is not.
    #[inline]
    pub fn take(&self, column: &mut [Quad], residues: &mut [[u32; QUAD]]) -> bool {
        match self.has_avx2 {
            // SAFETY: AVX2 was detected.
            #[cfg(target_arch = "x86_64")]
            true => unsafe { avx2::take(self, column, residues) },
            _ => take::<Portable>(self, column, residues),
        }
    }

    /// See [`Arithmetic::subtract`](super::Arithmetic::subtract).
    #[inline]
    pub fn subtract(&self, sums: &mut Sums, columns: &[u32], multiples: &[Multiple]) {
        match self.has_avx2 {
            // SAFETY: AVX2 was detected.
            #[cfg(target_arch = "x86_64")]
            true => unsafe { avx2::subtract(self, sums, columns, multiples) },
            _ => subtract::<Portable>(self, sums, columns, multiples),
        }
    }
}

/// Repeats a statement for each number below a constant that is at most 4. Written out so, the vectors
/// of a column stay in registers at every level of optimisation.
macro_rules! for_each_quad {
    ($quad:ident < $count:ident: $statement:expr) => {
        for_each_quad!($quad < $count: $statement; 0 1 2 3)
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
fn take<V: Vector>(modulus: &Modulus, column: &mut [Quad], residues: &mut [[u32; QUAD]]) -> bool {
    if column.iter().all(|&quad| quad == [0; QUAD]) {
        return false;
    }
    let (p, wrap) = (V::splat(modulus.field.modulus().into()), V::splat_low(modulus.wrap));
    let (high_quotient, low_quotient) =
        (V::splat_low(modulus.quotients[0]), V::splat_low(modulus.quotients[1]));
    let mut total = V::splat(0);
    for (quad, residues) in column.iter_mut().zip(residues) {
        // Shoup's product leaves the share of each 32 bits below 2p.
        let sum = V::load(std::mem::take(quad));
        let high = sum.high().mul_low(wrap).sub(sum.high().mul_low(high_quotient).high().mul_low(p));
        let low = sum.min_halves(V::splat(LOW)).sub(sum.mul_low(low_quotient).high().mul_low(p));
        let reduced = fold(fold(high, p).add(fold(low, p)), p);
        (*residues, total) = (reduced.narrow(), total.add(reduced));
    }
    !total.is_zero()
}

#[inline(always)]
fn subtract<V: Vector>(modulus: &Modulus, sums: &mut Sums, columns: &[u32], multiples: &[Multiple]) {
    // Quads at either end in which all the factors vanish are left alone.
    const QUADS: usize = LANES / QUAD;
    let mut used = 0u32;
    for multiple in multiples {
        let factors = multiple.factors.as_chunks::<QUAD>().0;
        for_each_quad!(q < QUADS: used |= u32::from(factors[q] != [0; QUAD]) << q);
    }
    let (Some(last), first) = (used.checked_ilog2(), used.trailing_zeros() as usize) else { return };
    let quads = &mut sums.quads[first - sums.held.start..];
    let job = Job { modulus, quads, stride: sums.held.len(), first, columns };
    match last as usize - first {
        0 => job.subtract::<V, 1>(multiples),
        1 => job.subtract::<V, 2>(multiples),
        2 => job.subtract::<V, 3>(multiples),
        _ => job.subtract::<V, 4>(multiples),
    }
}

/// `sum + entry * factors`, kept below any ceiling. A closure would not be compiled for AVX2.
#[inline(always)]
fn add_product<V: Vector, const QUADS: usize>(
    mut sum: [V; QUADS],
    entry: u32,
    factors: [V; QUADS],
    ceiling: Option<V>,
) -> [V; QUADS] {
    let entry = V::splat_low(entry);
    for_each_quad!(q < QUADS: sum[q] = sum[q].add(entry.mul_low(factors[q])));
    if let Some(ceiling) = ceiling {
        for_each_quad!(q < QUADS: sum[q] = fold(sum[q], ceiling));
    }
    sum
}

/// A subtraction from some adjacent quads of some columns.
struct Job<'a> {
    modulus: &'a Modulus,
    /// From the first of those quads in column 0 on.
    quads: &'a mut [Quad],
    stride: usize,
    /// Its place among the lanes.
    first: usize,
    columns: &'a [u32],
}

impl Job<'_> {
    #[inline(always)]
    fn subtract<V: Vector, const QUADS: usize>(mut self, mut multiples: &[Multiple]) {
        while !multiples.is_empty() {
            let done = match (multiples.len(), self.modulus.ceiling) {
                (1, 0) => self.subtract_first::<V, QUADS, 1, 0>(multiples),
                (1, _) => self.subtract_first::<V, QUADS, 1, 1>(multiples),
                (2..=3, 0) => self.subtract_first::<V, QUADS, 2, 0>(multiples),
                (4..=7, 0) => self.subtract_first::<V, QUADS, 4, 0>(multiples),
                (_, 0) => self.subtract_first::<V, QUADS, 8, 0>(multiples),
                (rows, _) if rows < 4 || self.modulus.delay < 4 => {
                    self.subtract_first::<V, QUADS, 2, 2>(multiples)
                }
                (4..=7, _) => self.subtract_first::<V, QUADS, 4, 4>(multiples),
                _ if self.modulus.delay < 8 => self.subtract_first::<V, QUADS, 8, 4>(multiples),
                _ => self.subtract_first::<V, QUADS, 8, 8>(multiples),
            };
            multiples = &multiples[done..];
        }
    }

    /// Subtracts `ROWS` multiples with one load and store of each column, folding after every `DELAY`.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "iterators here are not always unrolled")]
    fn subtract_first<V: Vector, const QUADS: usize, const ROWS: usize, const DELAY: usize>(
        &mut self,
        multiples: &[Multiple],
    ) -> usize {
        let (p, ceiling) = (V::splat(self.modulus.field.modulus().into()), V::splat(self.modulus.ceiling));
        let (columns, stride, quads) = (self.columns, self.stride, &mut *self.quads);
        let (mut negated, mut rows) = ([[p; QUADS]; ROWS], [columns; ROWS]);
        for k in 0..ROWS {
            rows[k] = &multiples[k].coefficients[..columns.len()];
            let factors = &multiples[k].factors.as_chunks().0[self.first..][..QUADS];
            for_each_quad!(q < QUADS: negated[k][q] = p.sub(V::widen(factors[q])));
        }
        // SAFETY: each row was cut to the length of `columns`, and `position` is an index of that.
        let entry = |k: usize, position: usize| unsafe { *rows[k].get_unchecked(position) };
        let ceiling_after = |k: usize| (DELAY > 0 && (k + 1).is_multiple_of(DELAY)).then_some(ceiling);
        let last_start = quads.len().checked_sub(QUADS).expect("there is a column");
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
/// There must be `QUADS` quads from `start` on.
#[inline(always)]
unsafe fn load<V: Vector, const QUADS: usize>(quads: &[Quad], start: usize) -> [V; QUADS] {
    let mut vectors = [V::splat(0); QUADS];
    for_each_quad!(q < QUADS: vectors[q] = V::load(unsafe { *quads.get_unchecked(start + q) }));
    vectors
}

/// # Safety
/// There must be `QUADS` quads from `start` on.
#[inline(always)]
unsafe fn store<V: Vector, const QUADS: usize>(vectors: [V; QUADS], quads: &mut [Quad], start: usize) {
    for_each_quad!(q < QUADS: *unsafe { quads.get_unchecked_mut(start + q) } = vectors[q].words());
}

#[cfg(test)]
mod tests {
    use super::super::Lanes;
    use super::*;
    use crate::algebra::random::Random;

    #[test]
    fn both_twins_agree_with_plain_arithmetic_at_the_extremes() {
        let mut random = Random::seeded(6);
        let columns = [4, 0, 3];
        let primes = [2, 3, 32003, 65521, 65537, 1073741789, 1073741827, 1300000003, 1700000009, 2147483647];
        for (p, held) in primes.into_iter().flat_map(|p| [0..4, 1..4, 0..2, 2..3].map(|held| (p, held))) {
            let field = PrimeField::new(p).unwrap();
            let twins = [Modulus::new(field), Modulus { has_avx2: false, ..Modulus::new(field) }];
            let (mut memories, mut expected) =
                ([0, 1].map(|_| vec![[0; QUAD]; 5 * held.len()]), [[0; LANES]; 5]);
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
