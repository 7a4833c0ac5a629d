//! Critical pairs, thinned by the criteria of Gebauer and Möller.

use super::elements::Leads;
use super::packed::Packed;

pub struct Pair<const W: usize> {
    pub members: [u32; 2],
    pub lcm: Packed<W>,
    pub degree: u64,
}

#[derive(Default)]
pub struct Pairs<const W: usize> {
    waiting: Vec<Pair<W>>,
}

impl<const W: usize> Pairs<W> {
    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    pub fn lowest_degree(&self) -> Option<u64> {
        self.waiting.iter().map(|pair| pair.degree).min()
    }

    pub fn take_degree(&mut self, degree: u64) -> Vec<Pair<W>> {
        self.waiting.extract_if(.., |pair| pair.degree == degree).collect()
    }

    /// Pairs a new element with the minimal ones, where `degree` gives their lcm one. Returns the minimal
    /// generators of their leading ideal's quotient by the new lead, which is what picks the pairs.
    pub fn update(
        &mut self,
        new: u32,
        leads: &Leads<W>,
        degree: impl Fn(Packed<W>) -> Option<u64>,
    ) -> Vec<Packed<W>> {
        let (packing, lead) = (leads.packing, leads.of(new));
        self.waiting.retain(|pair| {
            !packing.divides(lead, pair.lcm)
                || pair.members.iter().any(|&old| packing.lcm(leads.of(old), lead) == pair.lcm)
        });
        // Most minimal quotients are single variables, and those rule out most others at a glance.
        let mut variables = Packed::ONE;
        let mut candidates = Vec::new();
        for &(old, other) in &leads.minimal {
            let quotient = packing.quotient(other, lead);
            if !quotient.meets(variables) {
                candidates.push((0, quotient != other, old, quotient));
                if packing.is_variable(quotient) {
                    variables = variables.times(packing.lanes(quotient));
                }
            }
        }
        candidates.retain(|c| !c.3.meets(variables) || packing.is_variable(c.3));
        candidates.iter_mut().for_each(|c| c.0 = packing.degree(c.3));
        // Among equal quotients a coprime lead comes first, and then no pair is needed; else the oldest.
        candidates.sort_by_key(|&(degree, shares_a_variable, ..)| (degree, shares_a_variable));
        let mut quotients: Vec<Packed<W>> = Vec::new();
        for (_, shares_a_variable, old, quotient) in candidates {
            if !quotients.iter().any(|&kept| packing.divides(kept, quotient)) {
                quotients.push(quotient);
                if shares_a_variable {
                    let lcm = quotient.times(lead);
                    self.waiting.extend(degree(lcm).map(|degree| Pair { members: [old, new], lcm, degree }));
                }
            }
        }
        quotients
    }
}
