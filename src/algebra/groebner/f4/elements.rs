//! The monomials of the polynomials in a run: the generators, then all that was found.

use std::cmp::Reverse;
use std::sync::Arc;

use super::Problem;
use super::packed::{Packed, Packing};
use super::supports::{Layout, Pattern};
use crate::algebra::poly::DivisorIndex;

/// The monomials of a monic polynomial after its lead.
pub struct Tail {
    pub support: u32,
    /// How many polynomials have that support.
    pub sharers: usize,
    /// Which monomials of the support it has.
    pub pattern: Pattern,
}

/// The leading monomials. They are known, and paired, before the tails are.
pub struct Leads<const W: usize> {
    pub packing: Packing,
    pub all: Vec<Packed<W>>,
    /// The elements whose leads generate the leading ideal so far, minimally, with those leads.
    pub minimal: Vec<(u32, Packed<W>)>,
}

impl<const W: usize> Leads<W> {
    pub fn of(&self, element: u32) -> Packed<W> {
        self.all[element as usize]
    }

    /// Makes an element a reducer. No minimal lead may divide its lead.
    pub fn admit(&mut self, element: u32, may_displace: bool) {
        let lead = self.of(element);
        if may_displace {
            self.minimal.retain(|&(_, other)| !self.packing.divides(lead, other));
        }
        self.minimal.push((element, lead));
    }

    fn set_to_one(&mut self, lanes: Packed<W>) {
        self.all.iter_mut().for_each(|lead| *lead = lead.without(lanes));
        let mut candidates = std::mem::take(&mut self.minimal);
        candidates.sort_by_key(|&(_, lead)| self.packing.degree(lead.without(lanes)));
        for (element, _) in candidates {
            if !self.minimal.iter().any(|&(_, kept)| self.packing.divides(kept, self.of(element))) {
                self.admit(element, false);
            }
        }
    }
}

pub struct Elements<const W: usize> {
    pub leads: Leads<W>,
    pub tails: Vec<Tail>,
    /// Ascending monomials. Polynomials found together share one, so that a multiple of it is
    /// hashed once for all of them.
    pub supports: Vec<Arc<[Packed<W>]>>,
}

impl<const W: usize> Elements<W> {
    /// The monomials of the generators.
    pub fn of(problem: &Problem, packing: Packing) -> Self {
        let leads = Leads { packing, all: Vec::new(), minimal: Vec::new() };
        let mut elements = Self { leads, tails: Vec::new(), supports: Vec::new() };
        for (support, f) in (0..).zip(problem.generators) {
            let top = problem.top_degree(f);
            let pack = |m: &[u32]| match problem.homogenize {
                true => packing.pack(&[m, &[(top - problem.degree(m)) as u32]].concat()),
                false => packing.pack(m),
            };
            elements.leads.all.push(pack(f.lead_monomial()));
            elements.tails.push(Tail { support, sharers: 1, pattern: Pattern::full(f.len() - 1) });
            elements.supports.push(f.monomials().skip(1).rev().map(pack).collect());
        }
        elements
    }

    /// Adds the tails of the newest leads, given the monomial of each free column.
    pub fn add_tails(&mut self, layout: &Layout, monomials: &[Packed<W>]) {
        let monomial = |&column: &u32| monomials[column as usize];
        let mut sharers = vec![0; layout.supports.len()];
        layout.places.iter().for_each(|place| sharers[place.support] += 1);
        self.tails.extend(layout.places.iter().map(|place| Tail {
            support: (self.supports.len() + place.support) as u32,
            sharers: sharers[place.support],
            pattern: place.pattern.clone(),
        }));
        self.supports.extend(layout.supports.iter().map(|columns| columns.iter().map(monomial).collect()));
    }

    /// Sets some variables to 1, which must keep each support in order.
    pub fn set_to_one(&mut self, lanes: Packed<W>) {
        self.leads.set_to_one(lanes);
        for support in &mut self.supports {
            *support = support.iter().map(|m| m.without(lanes)).collect();
        }
    }
}

/// The minimal elements, indexed by their leads.
pub struct Reducers<const W: usize> {
    packing: Packing,
    longest_first: Vec<(u32, Packed<W>)>,
    index: DivisorIndex,
}

impl<const W: usize> Reducers<W> {
    pub fn new(elements: &Elements<W>) -> Self {
        let (packing, mut longest_first) = (elements.leads.packing, elements.leads.minimal.clone());
        // Short rows make small matrices. Among those of a size, prefer to multiply by late variables,
        // which moves fewer of the tail's monomials into the leading ideal.
        let size = |element: u32| (elements.tails[element as usize].pattern.count() + 1).ilog2();
        longest_first.sort_unstable_by_key(|&(element, lead)| Reverse((size(element), lead)));
        let mut index = DivisorIndex::new(packing.variables);
        longest_first.iter().for_each(|(_, lead)| index.push(&packing.unpack(lead)));
        Self { packing, longest_first, index }
    }

    /// A short element whose lead divides `m`.
    #[inline]
    pub fn find(&self, m: Packed<W>, exponents: &mut [u32]) -> Option<u32> {
        self.packing.unpack_into(&m, exponents);
        let divides = |member: usize| self.packing.divides(self.longest_first[member].1, m);
        self.index.find(exponents, divides).map(|member| self.longest_first[member].0)
    }
}
