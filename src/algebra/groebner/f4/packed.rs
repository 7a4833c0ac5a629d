//! Monomials packed into machine words, and a hash table of them.

use crate::algebra::poly::monomial::{self, Monomial};

const MIX: u64 = 0x9e37_79b9_7f4a_7c15;

/// Exponents side by side, the last variable in the highest lane of the first word. The top bit of
/// each lane is a guard: it is clear in every monomial that is kept, so one product never wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Packed<const W: usize>([u64; W]);

impl<const W: usize> Packed<W> {
    pub const ONE: Self = Self([0; W]);

    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|k| operation(self.0[k], other.0[k])))
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_add)
    }

    /// The quotient by a divisor.
    #[inline(always)]
    pub fn over(self, divisor: Self) -> Self {
        self.zip(divisor, u64::wrapping_sub)
    }

    /// The lanes that `mask` leaves out.
    #[inline(always)]
    pub fn without(self, mask: Self) -> Self {
        self.zip(mask, |a, b| a & !b)
    }

    /// Whether the two have a bit in common.
    #[inline(always)]
    pub fn meets(self, mask: Self) -> bool {
        self.zip(mask, |a, b| a & b) != Self::ONE
    }

    /// The first 128 bits, as a number that compares as they do.
    #[inline(always)]
    pub fn first_bits(self) -> u128 {
        u128::from(self.0[0]) << 64 | u128::from(self.0.get(1).copied().unwrap_or(0))
    }

    /// One of so many classes, as if by chance, for this monomial and a label.
    #[inline(always)]
    pub fn scatter(self, label: u32, classes: usize) -> usize {
        let mixed = ((self.hash() >> 32) ^ u64::from(label)).wrapping_mul(MIX) >> 32;
        ((mixed * classes as u64) >> 32) as usize
    }

    #[inline(always)]
    fn hash(self) -> u64 {
        self.0.iter().fold(0, |hash, word| ((hash ^ word) ^ (hash ^ word) >> 29).wrapping_mul(MIX))
    }
}

/// How the exponents of a ring lie in the words.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    pub variables: usize,
    /// 8, 16 or 32.
    bits: u32,
    guards: u64,
}

impl Packing {
    pub fn new(variables: usize, bits: u32) -> Self {
        Self { variables, bits, guards: (u64::MAX / ((1 << bits) - 1)) << (bits - 1) }
    }

    /// The first so many bits hold all the lanes.
    pub fn used_bits(self) -> usize {
        self.variables * self.bits as usize
    }

    /// The word and shift of a variable.
    #[inline(always)]
    fn place(self, variable: usize) -> (usize, u32) {
        let offset = (self.variables - 1 - variable) * self.bits as usize;
        (offset / 64, 64 - self.bits - (offset % 64) as u32)
    }

    /// Packs exponents that are below the guard bit. Missing ones are zero.
    pub fn pack<const W: usize>(self, exponents: &[u32]) -> Packed<W> {
        let mut words = [0; W];
        for (variable, &exponent) in exponents.iter().enumerate() {
            let (word, shift) = self.place(variable);
            words[word] |= u64::from(exponent) << shift;
        }
        Packed(words)
    }

    #[inline]
    pub fn unpack_into<const W: usize>(self, m: &Packed<W>, exponents: &mut [u32]) {
        for (variable, exponent) in exponents.iter_mut().enumerate() {
            let (word, shift) = self.place(variable);
            *exponent = (m.0[word] >> shift & ((1 << self.bits) - 1)) as u32;
        }
    }

    pub fn unpack<const W: usize>(self, m: &Packed<W>) -> Monomial {
        let mut exponents = monomial::one(self.variables);
        self.unpack_into(m, &mut exponents);
        exponents
    }

    /// Whether an exponent has outgrown its lane.
    #[inline(always)]
    pub fn overflows<const W: usize>(self, m: Packed<W>) -> bool {
        m.meets(Packed([self.guards; W]))
    }

    #[inline(always)]
    pub fn divides<const W: usize>(self, a: Packed<W>, b: Packed<W>) -> bool {
        !self.overflows(b.over(a))
    }

    /// `a / gcd(a, b)`.
    #[inline(always)]
    pub fn quotient<const W: usize>(self, a: Packed<W>, b: Packed<W>) -> Packed<W> {
        a.zip(b, |a, b| {
            let difference = (a | self.guards) - b;
            let kept = difference & self.guards;
            difference & (kept - (kept >> (self.bits - 1)))
        })
    }

    #[inline(always)]
    pub fn lcm<const W: usize>(self, a: Packed<W>, b: Packed<W>) -> Packed<W> {
        self.quotient(a, b).times(b)
    }

    /// The mask of the lanes of the variables that occur.
    #[inline(always)]
    pub fn lanes<const W: usize>(self, m: Packed<W>) -> Packed<W> {
        Packed(m.0.map(|word| {
            let occupied = (word + !self.guards) & self.guards;
            occupied - (occupied >> (self.bits - 1))
        }))
    }

    /// Whether `m` is one variable, to the first power.
    #[inline(always)]
    pub fn is_variable<const W: usize>(self, m: Packed<W>) -> bool {
        let higher = !(self.guards >> (self.bits - 1));
        !m.meets(Packed([higher; W])) && self.degree(m) == 1
    }

    /// The total degree.
    #[inline(always)]
    pub fn degree<const W: usize>(self, m: Packed<W>) -> u64 {
        let halve = |word: u64, bits: u32, mask: u64| {
            if self.bits <= bits { (word & mask) + (word >> bits & mask) } else { word }
        };
        let sum = |&word: &u64| {
            halve(halve(halve(word, 8, 0x00ff_00ff_00ff_00ff), 16, 0x0000_ffff_0000_ffff), 32, 0xffff_ffff)
        };
        m.0.iter().map(sum).sum()
    }
}

/// Numbers monomials from 1, in the order in which they are first met.
pub struct Table<const W: usize> {
    pub monomials: Vec<Packed<W>>,
    /// Open addressing: a monomial's number, or 0.
    slots: Vec<u32>,
    shift: u32,
}

impl<const W: usize> Table<W> {
    pub fn new() -> Self {
        Self { monomials: vec![Packed::ONE], slots: vec![0; 1 << 7], shift: 64 - 7 }
    }

    #[inline(always)]
    fn slot_of(&self, m: Packed<W>) -> usize {
        let mut slot = (m.hash() >> self.shift) as usize;
        while self.slots[slot] != 0 && self.monomials[self.slots[slot] as usize] != m {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    #[inline(always)]
    pub fn number(&mut self, m: Packed<W>) -> u32 {
        let slot = self.slot_of(m);
        if self.slots[slot] == 0 { self.insert(m, slot) } else { self.slots[slot] }
    }

    #[inline(never)]
    fn insert(&mut self, m: Packed<W>, slot: usize) -> u32 {
        self.slots[slot] = self.monomials.len() as u32;
        self.monomials.push(m);
        if 4 * self.monomials.len() > self.slots.len() {
            (self.slots, self.shift) = (vec![0; 2 * self.slots.len()], self.shift - 1);
            for number in 1..self.monomials.len() {
                let slot = self.slot_of(self.monomials[number]);
                self.slots[slot] = number as u32;
            }
        }
        self.monomials.len() as u32 - 1
    }
}

/// The positions of the ones in a word, ascending.
#[inline(always)]
pub fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(position)
    })
}
