//! The column lists of a matrix, end to end in a few large blocks.

/// The entries in a block, unless one list needs more.
const BLOCK: usize = 1 << 15;

/// Lists of fixed lengths, numbered from 0. Blocks are never moved, so growth takes no extra memory.
#[derive(Debug, Default)]
pub struct Lists {
    blocks: Vec<Vec<u32>>,
    /// The block and offset of each list.
    starts: Vec<(u32, u32)>,
    entries: usize,
}

impl Lists {
    /// The lists of all the parts, numbered on from one part to the next.
    pub fn concatenated(parts: impl Iterator<Item = Self>) -> Self {
        let append = |mut whole: Self, part: Self| {
            let before = whole.blocks.len() as u32;
            whole.starts.extend(part.starts.iter().map(|&(block, offset)| (before + block, offset)));
            whole.blocks.extend(part.blocks);
            whole.entries += part.entries;
            whole
        };
        parts.reduce(append).unwrap_or_default()
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// The lengths of all the lists together.
    pub fn entries(&self) -> usize {
        self.entries
    }

    /// Adds a list of zeros, and returns its number.
    pub fn add(&mut self, len: usize) -> u32 {
        if self.blocks.last().is_none_or(|block| block.capacity() - block.len() < len) {
            let usual = BLOCK >> 6usize.saturating_sub(self.blocks.len());
            self.blocks.push(Vec::with_capacity(usual.max(len)));
        }
        let index = self.blocks.len() - 1;
        let block = &mut self.blocks[index];
        self.starts.push((index as u32, block.len() as u32));
        block.resize(block.len() + len, 0);
        self.entries += len;
        self.starts.len() as u32 - 1
    }

    /// A list, and whatever follows it in its block.
    #[inline]
    pub fn starting_at(&self, list: u32) -> &[u32] {
        let (block, offset) = self.starts[list as usize];
        &self.blocks[block as usize][offset as usize..]
    }

    /// As [`starting_at`](Self::starting_at), to write to.
    #[inline]
    pub fn starting_at_mut(&mut self, list: u32) -> &mut [u32] {
        let (block, offset) = self.starts[list as usize];
        &mut self.blocks[block as usize][offset as usize..]
    }

    /// All the entries, a block at a time.
    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut [u32]> {
        self.blocks.iter_mut().map(Vec::as_mut_slice)
    }
}
