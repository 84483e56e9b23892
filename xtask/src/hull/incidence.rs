//! Which constraints each ray is tight on, as rows of bits, and their transpose.

/// A row of bits for each ray, with a bit for each constraint that has cut the cone.
pub struct Incidence {
    constraints: usize,
    stride: usize,
    bits: Vec<u64>,
}

impl Incidence {
    pub fn new() -> Self {
        Self { constraints: 0, stride: 1, bits: Vec::new() }
    }

    pub fn constraints(&self) -> usize {
        self.constraints
    }

    pub fn rays(&self) -> usize {
        self.bits.len() / self.stride
    }

    /// The words of a row.
    pub fn words(&self) -> usize {
        self.stride
    }

    #[inline]
    pub fn row(&self, ray: usize) -> &[u64] {
        &self.bits[ray * self.stride..][..self.stride]
    }

    /// Adds a constraint that no ray is tight on yet, and returns its number.
    pub fn add_constraint(&mut self) -> usize {
        if self.constraints == 64 * self.stride {
            let padding = self.stride.div_ceil(8);
            let padded = self
                .bits
                .chunks(self.stride)
                .flat_map(|row| row.iter().copied().chain((0..padding).map(|_| 0)));
            self.bits = padded.collect();
            self.stride += padding;
        }
        self.constraints += 1;
        self.constraints - 1
    }

    pub fn set(&mut self, ray: usize, constraint: usize) {
        self.bits[ray * self.stride + constraint / 64] |= 1 << (constraint % 64);
    }

    /// The row of a ray that is tight on every constraint.
    pub fn full_row(&self) -> impl Iterator<Item = u64> + use<> {
        let constraints = self.constraints;
        (0..self.stride).map(move |word| low_bits(constraints.saturating_sub(64 * word)))
    }

    /// Adds a ray that is tight on every constraint so far.
    pub fn push_full(&mut self) {
        self.bits.extend(self.full_row());
    }

    /// Adds a ray that is tight where both `a` and `b` are.
    pub fn push_common(&mut self, a: usize, b: usize) {
        for word in 0..self.stride {
            self.bits.push(self.bits[a * self.stride + word] & self.bits[b * self.stride + word]);
        }
    }

    /// Removes a ray, and gives its number to the last one.
    pub fn swap_remove(&mut self, ray: usize) {
        let last = self.bits.len() - self.stride;
        self.bits.copy_within(last.., ray * self.stride);
        self.bits.truncate(last);
    }

    /// The constraints that a ray is not tight on.
    pub fn slack_on(&self, ray: usize) -> impl Iterator<Item = usize> {
        ones(self.row(ray).iter().zip(self.full_row()).map(|(tight, all)| !tight & all))
    }
}

/// A word whose lowest `count` bits are set.
pub fn low_bits(count: usize) -> u64 {
    if count >= 64 { !0 } else { (1 << count) - 1 }
}

#[inline]
pub fn has(row: &[u64], bit: usize) -> bool {
    row[bit / 64] >> (bit % 64) & 1 == 1
}

/// The number of bits that two rows share.
#[inline]
pub fn shared(a: &[u64], b: &[u64]) -> usize {
    a.iter().zip(b).map(|(x, y)| (x & y).count_ones() as usize).sum()
}

/// Appends the items that pass. Which do is hard to predict, so this does not branch on it.
#[inline]
pub fn append_if(
    list: &mut Vec<usize>,
    items: impl ExactSizeIterator<Item = usize>,
    passes: impl Fn(usize) -> bool,
) {
    let mut length = list.len();
    list.resize(length + items.len(), 0);
    for item in items {
        list[length] = item;
        length += usize::from(passes(item));
    }
    list.truncate(length);
}

/// The positions of the set bits.
#[inline]
pub fn ones(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.into_iter().enumerate().flat_map(|(index, mut word)| {
        std::iter::from_fn(move || {
            let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
            word &= word - 1;
            Some(64 * index + bit)
        })
    })
}

/// Transposes a matrix of 64×64 bits, by swapping ever smaller off-diagonal blocks.
pub fn transpose(matrix: &mut [u64; 64]) {
    fn swap_blocks<const SIZE: usize>(matrix: &mut [u64; 64]) {
        let low_halves = u64::MAX / ((1 << SIZE) + 1);
        for block in matrix.chunks_exact_mut(2 * SIZE) {
            let (upper, lower) = block.split_at_mut(SIZE);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = ((*upper >> SIZE) ^ *lower) & low_halves;
                *upper ^= difference << SIZE;
                *lower ^= difference;
            }
        }
    }
    swap_blocks::<32>(matrix);
    swap_blocks::<16>(matrix);
    swap_blocks::<8>(matrix);
    swap_blocks::<4>(matrix);
    swap_blocks::<2>(matrix);
    swap_blocks::<1>(matrix);
}
