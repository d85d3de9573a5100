//! Plain loops in the place of `collect`, `extend`, `concat`, `max` and an array's `map`.
//!
//! For each chain of adapters, the standard methods instantiate hundreds of lines that compute the length in advance, and
//! every user compiles them. Only the evaluator's loops run often enough to gain from that. The loops here are not inlined,
//! since each would then be optimized once more in its caller.

pub trait CollectVec: Iterator + Sized {
    #[inline(never)]
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }

    /// The greatest item, or `least` if there is none greater.
    fn max_or(self, mut least: Self::Item) -> Self::Item
    where
        Self::Item: Ord,
    {
        for item in self {
            least = least.max(item);
        }
        least
    }

    /// Stops at the first error.
    #[inline(never)]
    fn try_collect_vec<T, E>(self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut items = Vec::new();
        for item in self {
            items.push(item?);
        }
        Ok(items)
    }
}

impl<I: Iterator> CollectVec for I {}

pub trait PushAll<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    #[inline(never)]
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

#[inline(never)]
pub fn concat<T: Clone>(slices: &[&[T]]) -> Vec<T> {
    let mut items = Vec::new();
    for slice in slices {
        items.push_all(slice.iter().cloned());
    }
    items
}

pub trait MapBoth<T> {
    fn map_both<U>(self, f: impl FnMut(T) -> U) -> [U; 2];
}

impl<T> MapBoth<T> for [T; 2] {
    fn map_both<U>(self, mut f: impl FnMut(T) -> U) -> [U; 2] {
        let [first, second] = self;
        [f(first), f(second)]
    }
}
