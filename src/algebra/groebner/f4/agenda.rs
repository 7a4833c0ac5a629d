//! What a run has still to do: generators and pairs, lowest degree first. Only leads matter here.

use std::ops::Range;

use super::Problem;
use super::elements::Leads;
use super::excess::Excess;
use super::packed::{Packed, Packing};
use super::pairs::{Pair, Pairs};
use crate::algebra::poly::monomial;
use crate::algebra::{Control, Result};

/// The rows of one degree.
pub struct Task<const W: usize> {
    pub degree: u64,
    pub pairs: Vec<Pair<W>>,
    pub generators: Vec<u32>,
    /// A proved upper bound for the new leads.
    pub most: Option<usize>,
}

pub struct Agenda<const W: usize> {
    packing: Packing,
    /// The degrees of the variables, if not all 1.
    weights: Option<Vec<u32>>,
    /// The lanes of the variables that are no tags.
    untagged: Packed<W>,
    max_degree: Option<u32>,
    /// With their degrees, the next one last.
    generators: Vec<(u64, u32)>,
    pairs: Pairs<W>,
    excess: Option<Excess>,
    /// Whether a row has lost its top degree, so that earlier elements may be reducible again.
    pub has_fallen: bool,
}

impl<const W: usize> Agenda<W> {
    /// At the start, when the leads are the generators'.
    pub fn new(problem: &Problem, leads: &Leads<W>) -> Self {
        let packing = leads.packing;
        let weights = problem.grading.map(|grading| {
            grading.iter().copied().chain(problem.homogenize.then_some(1)).collect::<Vec<_>>()
        });
        let untagged: Vec<u32> = (0..packing.variables).map(|k| u32::from(k >= problem.tags)).collect();
        let degrees = leads.all.iter().map(|&lead| graded_degree(packing, weights.as_deref(), lead));
        let excess = match problem.series {
            Some(series) => Excess::over_series(series),
            None if problem.tags > 0 => None,
            None => Excess::over_degrees(degrees.clone()),
        };
        let mut generators: Vec<(u64, u32)> = degrees.zip(0..).collect();
        generators.sort_unstable_by(|a, b| b.cmp(a));
        Self {
            packing,
            weights,
            untagged: packing.lanes(packing.pack(&untagged)),
            max_degree: problem.max_degree,
            generators,
            pairs: Pairs::default(),
            excess,
            has_fallen: false,
        }
    }

    /// The lowest degree in which a lead may be missing.
    pub fn next_task(&mut self) -> Option<Task<W>> {
        loop {
            let lowest =
                self.pairs.lowest_degree().into_iter().chain(self.generators.last().map(|g| g.0)).min();
            let degree = lowest.filter(|&degree| self.max_degree.is_none_or(|most| degree <= most.into()))?;
            let pairs = self.pairs.take_degree(degree);
            let generators = std::iter::from_fn(|| self.generators.pop_if(|g| g.0 == degree));
            let generators = generators.map(|g| g.1).collect();
            let most = self.excess.as_ref().and_then(|excess| excess.room(degree));
            self.excess.take_if(|_| most.is_none());
            if most != Some(0) {
                return Some(Task { degree, pairs, generators, most });
            }
        }
    }

    /// Makes the elements found in a degree reducers, and pairs them.
    pub fn admit(
        &mut self,
        found: Range<u32>,
        degree: u64,
        leads: &mut Leads<W>,
        control: &Control,
    ) -> Result<()> {
        let (packing, weights) = (self.packing, self.weights.as_deref());
        let degree_of = |m: Packed<W>| graded_degree(packing, weights, m);
        self.has_fallen |= found.clone().any(|element| degree_of(leads.of(element)) < degree);
        // The bound is about the homogenised generators, and a fall is where their run parts from this.
        self.excess.take_if(|excess| self.has_fallen || excess.room(degree) != Some(found.len()));
        // A lead that divides another comes after it, and displaces it.
        let mut found: Vec<u32> = found.collect();
        found.sort_by_key(|&element| std::cmp::Reverse(degree_of(leads.of(element))));
        let pair_degree =
            |lcm: Packed<W>| (packing.degree(lcm.without(self.untagged)) < 2).then(|| degree_of(lcm));
        let scaled = |m: &Packed<W>| {
            let mut exponents = packing.unpack(m);
            exponents.iter_mut().zip(weights.unwrap_or_default()).for_each(|(e, w)| *e *= w);
            exponents
        };
        for element in found {
            control.spend(500 + (W * (2 * leads.minimal.len() + self.pairs.len())) as u64)?;
            let colon = self.pairs.update(element, leads, pair_degree);
            if let Some(excess) = self.excess.take().filter(|_| colon.iter().all(|&m| degree_of(m) < 1 << 20))
            {
                self.excess = excess.with_lead(degree, colon.iter().map(scaled).collect(), control)?;
            }
            leads.admit(element, self.has_fallen);
        }
        Ok(())
    }
}

fn graded_degree<const W: usize>(packing: Packing, weights: Option<&[u32]>, m: Packed<W>) -> u64 {
    weights
        .map_or_else(|| packing.degree(m), |weights| monomial::weighted_degree(&packing.unpack(&m), weights))
}
