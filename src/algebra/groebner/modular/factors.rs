//! Denominators as products of powers of pairwise coprime factors, found by gcds alone.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::algebra::field::integer;
use crate::algebra::{Control, Result};

/// The index of a factor, and its exponent.
pub type Power = (usize, u32);

/// Positive integers over a coprime base, which is refined as they come.
#[derive(Default)]
pub struct Factored {
    /// `None` for a factor that has been split.
    factors: Vec<Option<BigInt>>,
    numbers: Vec<(BigInt, Vec<Power>)>,
}

impl Factored {
    pub fn extend<'a>(&mut self, numbers: impl Iterator<Item = &'a BigInt>, control: &Control) -> Result<()> {
        let mut unfinished = Vec::new();
        for number in numbers {
            let (powers, rest) = self.divide_out(number.clone(), control)?;
            if !rest.is_one() {
                self.refine(rest, control)?;
                unfinished.push(self.numbers.len());
            }
            self.numbers.push((number.clone(), powers));
        }
        for index in 0..if unfinished.is_empty() { 0 } else { self.numbers.len() } {
            let (number, powers) = &self.numbers[index];
            if unfinished.binary_search(&index).is_ok() || powers.iter().any(|p| self.factors[p.0].is_none())
            {
                let (powers, rest) = self.divide_out(number.clone(), control)?;
                assert!(rest.is_one(), "refinement leaves every number a product of the factors");
                self.numbers[index].1 = powers;
            }
        }
        Ok(())
    }

    /// The factorisation of the number with an index.
    pub fn powers(&self, index: usize) -> &[Power] {
        &self.numbers[index].1
    }

    /// A factor that some number has.
    pub fn factor(&self, index: usize) -> &BigInt {
        self.factors[index].as_ref().expect("no number keeps a factor that was split")
    }

    /// The powers of the factors that divide a number, and what is left of it.
    fn divide_out(&self, mut number: BigInt, control: &Control) -> Result<(Vec<Power>, BigInt)> {
        let mut powers = Vec::new();
        for (index, factor) in self.factors.iter().enumerate() {
            if let Some(factor) = factor.as_ref().filter(|factor| factor.bits() <= number.bits()) {
                control.spend(50 + (1 + factor.bits() / 64) * (1 + (number.bits() - factor.bits()) / 64))?;
                powers.extend(Some((index, strip(&mut number, factor))).filter(|power| power.1 > 0));
            }
        }
        Ok((powers, number))
    }

    /// Splits factors until a number is a product of them. Each split lowers the product of all in play.
    fn refine(&mut self, number: BigInt, control: &Control) -> Result<()> {
        let mut open = vec![number];
        'open: while let Some(number) = open.pop() {
            let number = self.divide_out(number, control)?.1;
            if number.is_one() {
                continue;
            }
            for slot in &mut self.factors {
                let Some(factor) = slot else { continue };
                control.spend(200 + (1 + factor.bits() / 32) * (1 + number.bits() / 32))?;
                let common = integer::gcd(factor, &number);
                if !common.is_one() {
                    open.extend([&number / &common, &*factor / &common, common]);
                    *slot = None;
                    continue 'open;
                }
            }
            self.factors.push(Some(number));
        }
        Ok(())
    }
}

/// Divides by a factor above 1 as often as that goes, and returns how often.
fn strip(number: &mut BigInt, factor: &BigInt) -> u32 {
    let divide = |number: &mut BigInt| {
        let (quotient, rest) = number.div_rem(factor);
        rest.is_zero().then(|| *number = quotient).is_some()
    };
    if factor.bits() > number.bits() || !divide(number) {
        return 0;
    }
    let squares = if 2 * factor.bits() > number.bits() + 1 { 0 } else { strip(number, &(factor * factor)) };
    1 + 2 * squares + u32::from(divide(number))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::random::Random;

    #[test]
    fn numbers_are_products_of_their_coprime_factors() {
        let (mut random, mut factored, mut numbers) = (Random::seeded(3), Factored::default(), Vec::new());
        for round in 0..30 {
            let power = |random: &mut Random| BigInt::from(1 + random.below(60)).pow(random.below(40) as u32);
            let new: Vec<BigInt> =
                (0..round % 4).map(|k| (0..=k).map(|_| power(&mut random)).product()).collect();
            factored.extend(new.iter(), &Control::default()).unwrap();
            numbers.extend(new);
            for (index, number) in numbers.iter().enumerate() {
                let powers = factored.powers(index).iter().map(|&(k, e)| factored.factor(k).pow(e));
                assert_eq!(powers.product::<BigInt>(), *number);
            }
            let factors: Vec<&BigInt> = factored.factors.iter().flatten().collect();
            assert!((0..factors.len()).all(|k| factors[..k].iter().all(|f| f.gcd(factors[k]).is_one())));
        }
    }
}
