//! The linear algebra of F4 over a finite field. It knows nothing of monomials.
//!
//! Rows are reduced up to [`LANES`] at a time, one in each lane of a dense accumulator, so each sparse
//! pivot row is read once for all of them and nothing is scattered. Columns ascend with the monomial
//! order: a row's leading entry is its last, and elimination runs downwards.

mod echelon;
mod entries;
mod lists;
mod matrix;
mod pass;
mod reduce;
mod scratch;
mod source;
mod sums;
#[cfg(test)]
mod tests;
mod vector;

use std::sync::Arc;

pub use self::echelon::{DenseRow, Echelon};
pub use self::lists::Lists;
pub use self::matrix::{Matrix, Pivots, Row};
use self::reduce::Reduction;
pub use self::reduce::{Goal, Reduced, reduce};
pub use self::scratch::Scratch;
use self::source::Source;
use self::sums::{QUAD, Sums};
use self::vector::Modulus;
use crate::algebra::Field;
use crate::algebra::field::{GaloisField, PrimeField};

/// The rows reduced at once.
const LANES: usize = 16;
/// The most pivot rows subtracted in one pass over their common columns.
const MAX_BATCH: usize = 16;

/// One field element for each lane.
type Lanes = [u32; LANES];

/// A row, and the factor with which it enters each lane.
#[derive(Clone, Copy)]
struct Multiple<'a> {
    factors: &'a Lanes,
    coefficients: &'a [u32],
}

/// A finite field whose elements fit 32 bits.
#[derive(Clone, Debug)]
pub struct Arithmetic(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Prime(Modulus),
    Galois(Arc<GaloisField>),
}

impl From<PrimeField> for Arithmetic {
    fn from(field: PrimeField) -> Self {
        Self(Kind::Prime(Modulus::new(field)))
    }
}

impl Arithmetic {
    /// The arithmetic of a field, if it is finite and small enough.
    pub fn of(field: &Field) -> Option<Self> {
        match field {
            Field::Prime(k) => Some((*k).into()),
            Field::Galois(k) if k.size() < 1 << 32 => Some(Self(Kind::Galois(k.clone()))),
            _ => None,
        }
    }

    fn size(&self) -> u64 {
        match &self.0 {
            Kind::Prime(modulus) => modulus.field.modulus().into(),
            Kind::Galois(k) => k.size(),
        }
    }

    /// The units of work in subtracting one entry from all lanes.
    fn cost(&self) -> u64 {
        match &self.0 {
            Kind::Prime(_) => 1,
            Kind::Galois(_) => 50,
        }
    }

    fn mul(&self, a: u32, b: u32) -> u32 {
        match &self.0 {
            Kind::Prime(modulus) => modulus.field.mul(a, b),
            Kind::Galois(k) => k.mul(a.into(), b.into()) as u32,
        }
    }

    fn sub(&self, a: u32, b: u32) -> u32 {
        match &self.0 {
            Kind::Prime(modulus) => modulus.field.sub(a, b),
            Kind::Galois(k) => k.add(a.into(), k.neg(b.into())) as u32,
        }
    }

    fn inv(&self, a: u32) -> u32 {
        match &self.0 {
            Kind::Prime(modulus) => modulus.field.inv(a),
            Kind::Galois(k) => k.inv(a.into()) as u32,
        }
    }

    /// The field elements in one lane of the columns below `end`.
    fn lane(&self, sums: &Sums, lane: usize, end: usize) -> Vec<u32> {
        match &self.0 {
            Kind::Prime(modulus) => sums.lane(lane, end).map(|sum| modulus.field.reduce(sum)).collect(),
            Kind::Galois(_) => sums.lane(lane, end).map(|element| element as u32).collect(),
        }
    }

    /// Clears a column, and returns its elements unless all are zero.
    #[inline(always)]
    fn take(&self, sums: &mut Sums, column: usize) -> Option<Lanes> {
        let (first, quads) = (sums.held.start, sums.column(column));
        let mut elements = [0; LANES];
        let targets = &mut elements.as_chunks_mut::<QUAD>().0[first..];
        let is_nonzero = match &self.0 {
            Kind::Prime(modulus) => modulus.take(quads, targets),
            Kind::Galois(_) => {
                targets
                    .iter_mut()
                    .zip(quads)
                    .for_each(|(to, from)| *to = std::mem::take(from).map(|e| e as u32));
                elements != [0; LANES]
            }
        };
        is_nonzero.then_some(elements)
    }

    /// Subtracts multiples of rows whose first entries all lie in `columns`. The factors are zero in the
    /// lanes that are not held.
    #[inline]
    fn subtract(&self, sums: &mut Sums, columns: &[u32], multiples: &[Multiple]) {
        match &self.0 {
            _ if columns.is_empty() => {}
            Kind::Prime(modulus) => modulus.subtract(sums, columns, multiples),
            Kind::Galois(k) => {
                multiples.iter().for_each(|multiple| subtract_galois(k, sums, columns, multiple))
            }
        }
    }
}

fn subtract_galois(field: &GaloisField, sums: &mut Sums, columns: &[u32], multiple: &Multiple) {
    for (lane, &factor) in multiple.factors.iter().enumerate().filter(|(_, factor)| **factor != 0) {
        let negated = field.neg(factor.into());
        for (&column, &coefficient) in columns.iter().zip(multiple.coefficients) {
            let sum = sums.entry(column, lane);
            *sum = field.add(*sum, field.mul(negated, coefficient.into()));
        }
    }
}
