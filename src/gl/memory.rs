//! Turns a lack of the host's memory into `GL_OUT_OF_MEMORY`, where Rust would end the process.

use super::fault::{Fault, OutOfMemory, Outcome};

const NO_MEMORY: Fault = OutOfMemory.because("the host has no memory for it");

/// `count` zeros.
pub fn zeroed<T: bytemuck::Zeroable>(count: usize) -> Outcome<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(count).map_err(|()| NO_MEMORY)
}

/// Makes room for so many more items.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, count: usize) -> Outcome {
    items.try_reserve(count).map_err(|_| NO_MEMORY)
}

#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Outcome {
    reserve(items, 1).map(|()| items.push(item))
}

/// Guards allocations that cannot fail, such as boxes, by checking now and then that far more is to be had.
pub struct Headroom {
    /// The bytes that may be taken before the next check.
    credit: usize,
}

impl Headroom {
    const CREDIT: usize = 4 << 20;
    /// Freeing a block of up to 32 MiB would raise glibc's thresholds, for the whole process.
    const SPARE: usize = 40 << 20;

    /// Comes before about so many bytes are allocated.
    #[inline]
    pub fn claim(&mut self, bytes: usize) -> Outcome {
        self.credit = self.credit.checked_sub(bytes).map_or_else(|| Self::check(bytes), Ok)?;
        Ok(())
    }

    #[cold]
    fn check(bytes: usize) -> Outcome<usize> {
        let mut trial = Vec::<u8>::new();
        reserve(&mut trial, bytes.saturating_add(Self::SPARE))?;
        drop(std::hint::black_box(trial));
        Ok(Self::CREDIT)
    }
}

impl Default for Headroom {
    fn default() -> Self {
        Self { credit: Self::CREDIT }
    }
}
