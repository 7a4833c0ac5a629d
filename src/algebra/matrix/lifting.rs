//! Kernels of rational matrices, lifted from primes and checked by exact multiplication.

use std::cmp::Reverse;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Echelon;
use crate::algebra::field::{PrimeField, integer, rational};
use crate::algebra::{Control, Field, Result, Scalar};

/// Up to this many columns, fractions stay short enough to eliminate with.
const FEW_COLUMNS: usize = 8;

/// The same vectors as [`Echelon::kernel`], without the growth of fractions on the way.
///
/// The rank is at least that modulo a prime, so as many true kernel vectors as there are modulo the
/// prime form a basis.
pub fn kernel(
    field: &Field,
    columns: usize,
    rows: Vec<Vec<Scalar>>,
    control: &Control,
) -> Result<Vec<Vec<Scalar>>> {
    if *field != Field::Rationals || columns <= FEW_COLUMNS {
        return Ok(Echelon::of(field, columns, rows, control)?.kernel());
    }
    let rows: Vec<Vec<BigInt>> = rows.iter().map(|row| cleared(row)).collect();
    let mut lift = Lift { pivots: Vec::new(), modulus: BigInt::one(), residues: Vec::new(), primes: 0 };
    for prime in PrimeField::large_primes() {
        control.spend(20 * (rows.len() * columns) as u64)?;
        let reduce =
            |row: &Vec<BigInt>| row.iter().map(|c| Scalar::Small(prime.reduce_big(c).into())).collect();
        let echelon = Echelon::of(&Field::Prime(prime), columns, rows.iter().map(reduce), control)?;
        if !lift.absorb(&echelon, prime) || !lift.primes.is_power_of_two() {
            continue;
        }
        let vectors = lift.residues.iter().map(|vector| {
            control.spend((rows.len() * columns) as u64 * (10 + lift.modulus.bits() / 64))?;
            Ok(lift.reconstruct(vector).filter(|vector| annihilates(&rows, &cleared(vector))))
        });
        if let Some(vectors) = vectors.collect::<Result<Option<_>>>()? {
            return Ok(vectors);
        }
    }
    unreachable!("the limit on the size of numbers is met long before the primes run out")
}

/// The kernel modulo a product of primes that agree on the pivots.
struct Lift {
    pivots: Vec<usize>,
    modulus: BigInt,
    residues: Vec<Vec<BigInt>>,
    primes: usize,
}

impl Lift {
    /// Takes in one more prime, unless its pivots show that it is unlucky.
    fn absorb(&mut self, echelon: &Echelon, prime: PrimeField) -> bool {
        let verdict =
            (echelon.rank(), Reverse(echelon.pivots())).cmp(&(self.pivots.len(), Reverse(&self.pivots)));
        if verdict.is_lt() {
            return false;
        }
        let vectors = echelon.kernel();
        if verdict.is_gt() || self.primes == 0 {
            let residues = vectors.iter().map(|vector| vec![BigInt::zero(); vector.len()]).collect();
            *self = Self { pivots: echelon.pivots().to_vec(), modulus: BigInt::one(), residues, primes: 0 };
        }
        let images = vectors.iter().flatten().map(|image| image.as_residue() as u32);
        prime.join(&mut self.modulus, self.residues.iter_mut().flatten().zip(images));
        self.primes += 1;
        true
    }

    /// Rational reconstruction, with the denominator found so far multiplied in.
    fn reconstruct(&self, residues: &[BigInt]) -> Option<Vec<Scalar>> {
        let (half, mut denominator) = (self.modulus.bits() / 2 - 1, BigInt::one());
        let entry = |residue: &BigInt| {
            let (numerator, factor) =
                integer::short_multiple(&(residue * &denominator % &self.modulus), &self.modulus, half);
            denominator *= factor.abs();
            (denominator.bits() <= half)
                .then(|| rational::ratio(numerator * factor.signum(), denominator.clone()))
        };
        residues.iter().map(entry).collect()
    }
}

/// A rational vector times the least common multiple of its denominators.
pub fn cleared(vector: &[Scalar]) -> Vec<BigInt> {
    let fractions = vector.iter().filter(|c| matches!(c, Scalar::Big(_)));
    let common = fractions.fold(BigInt::one(), |all, c| integer::lcm(&all, c.as_rational().denom()));
    let scaled = |c: &Scalar| match c {
        Scalar::Small(value) => &common * *value,
        _ => &common / c.as_rational().denom() * c.as_rational().numer(),
    };
    vector.iter().map(scaled).collect()
}

fn annihilates(rows: &[Vec<BigInt>], vector: &[BigInt]) -> bool {
    let dot = |row: &Vec<BigInt>| row.iter().zip(vector).map(|(a, b)| a * b).sum::<BigInt>();
    rows.iter().all(|row| dot(row).is_zero())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::random::Random;

    #[test]
    fn lifted_kernels_are_those_of_exact_elimination() {
        let (mut random, control, field) = (Random::seeded(4), &Control::default(), &Field::Rationals);
        let first_prime = Scalar::Small(PrimeField::large_primes().next().unwrap().modulus().into());
        for trial in 0..40 {
            let mut entry = |column| {
                let value = field.div(&field.random(3, &mut random), &Scalar::Small(random.between(1, 4)));
                if column == trial % 5 { field.mul(&value, &first_prime) } else { value }
            };
            let rows: Vec<Vec<_>> = (0..trial % 13).map(|_| (0..10).map(&mut entry).collect()).collect();
            let exact = Echelon::of(field, 10, rows.clone(), control).unwrap().kernel();
            assert_eq!(kernel(field, 10, rows, control).unwrap(), exact);
        }
    }
}
