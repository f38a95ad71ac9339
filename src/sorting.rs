//! Stable sorts that share one compiled routine.
//!
//! The standard library compiles its sort again for every closure, at about 8 kB each. These sort
//! the items' places instead, through a comparison that is called by pointer. That is slower, so
//! the few sorts that show in a profile use the standard ones.

use std::cmp::Ordering;

use smallvec::SmallVec;

pub trait Sorting<T> {
    /// As `sort_by`.
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// As `sort_by_cached_key`: each item's key is made once.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > 1 {
            for (place, other) in swaps(self.len(), &mut |a, b| compare(&self[a], &self[b])) {
                self.swap(place, other);
            }
        }
    }

    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys: Vec<K> = self.iter().map(key).collect();
            for (place, other) in swaps(keys.len(), &mut |a, b| keys[a].cmp(&keys[b])) {
                self.swap(place, other);
            }
        }
    }
}

/// The swaps that sort `count` items, given a comparison of the items at two places.
#[inline(never)]
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    // For each place, the place of the item that belongs there.
    let mut sources: SmallVec<[usize; 32]> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    let mut swaps = Vec::new();
    for first in 0..count {
        // Goes round one cycle of the permutation, and marks its places as done.
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            swaps.push((place, source));
            place = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_sort_as_the_standard_stable_sort_does() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..100 {
            let items: Vec<_> = (0..count).map(|place| (random.u8(0..20), place)).collect();
            let [mut wanted, mut by_comparison, mut by_key] = [(); 3].map(|()| items.clone());
            wanted.sort_by_key(|item| item.0);
            by_comparison.order_by(|a, b| a.0.cmp(&b.0));
            by_key.order_by_key(|item| item.0);
            assert_eq!([by_comparison, by_key], [wanted.clone(), wanted]);
        }
    }
}
