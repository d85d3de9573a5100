//! Hash tables that cost little to compile.
//!
//! The standard library's table is compiled anew for each pair of a key and a value type, and these crates have sixty.
//! Here a set is a vector of keys with an [`Index`] into it, and a map is a set with a vector of values beside it. The
//! methods mean what the standard ones do. The order of the entries is that of insertion, until one is removed.
//! The search for a key is not inlined, so it is optimized once for each type of key.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash, RandomState};
use std::iter::Zip;
use std::slice::Iter;

use rustc_hash::FxBuildHasher;

/// By default it hashes with SipHash, so a user's text may pick the keys.
#[derive(Clone)]
pub struct HashSet<K, S = RandomState> {
    keys: Vec<K>,
    index: Index,
    hasher: S,
}

#[derive(Clone)]
pub struct HashMap<K, V, S = RandomState> {
    keys: HashSet<K, S>,
    values: Vec<V>,
}

/// A quicker hash, for keys that no text picks: positions, addresses and ids.
pub type FxHashMap<K, V> = HashMap<K, V, FxBuildHasher>;
pub type FxHashSet<K> = HashSet<K, FxBuildHasher>;

/// From hashes to positions, by separate chaining.
#[derive(Clone, Default)]
struct Index {
    /// The first position in each chain. The length is zero or a power of two.
    buckets: Vec<usize>,
    /// For each position, its hash and the next position in its chain.
    links: Vec<(u64, usize)>,
}

/// Ends a chain.
const END: usize = usize::MAX;

impl Index {
    fn bucket(&self, hash: u64) -> usize {
        hash as usize & self.buckets.len().wrapping_sub(1)
    }

    /// The next position that has `hash`, after `previous` or else from the start of its chain.
    fn next(&self, hash: u64, previous: Option<usize>) -> Option<usize> {
        let mut at = match previous {
            Some(previous) => self.links[previous].1,
            None => *self.buckets.get(self.bucket(hash))?,
        };
        while at != END && self.links[at].0 != hash {
            at = self.links[at].1;
        }
        (at != END).then_some(at)
    }

    fn push(&mut self, hash: u64) {
        if self.links.len() == self.buckets.len() {
            self.buckets = vec![END; (2 * self.links.len()).max(8)];
            for at in 0..self.links.len() {
                self.link(at);
            }
        }
        self.links.push((hash, END));
        self.link(self.links.len() - 1);
    }

    fn swap_remove(&mut self, at: usize) {
        let last = self.links.len() - 1;
        self.unlink(at);
        if at != last {
            self.unlink(last);
            self.links[at] = self.links[last];
            self.link(at);
        }
        self.links.pop();
    }

    fn link(&mut self, at: usize) {
        let bucket = self.bucket(self.links[at].0);
        self.links[at].1 = std::mem::replace(&mut self.buckets[bucket], at);
    }

    fn unlink(&mut self, at: usize) {
        let (bucket, next) = (self.bucket(self.links[at].0), self.links[at].1);
        let mut pointer = &mut self.buckets[bucket];
        while *pointer != at {
            let previous = *pointer;
            pointer = &mut self.links[previous].1;
        }
        *pointer = next;
    }
}

impl<K: Hash + Eq, S: BuildHasher> HashSet<K, S> {
    /// The position of `key`, or else its hash.
    #[inline(never)]
    fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Result<usize, u64>
    where
        K: Borrow<Q>,
    {
        let (hash, mut previous) = (self.hasher.hash_one(key), None);
        while let Some(at) = self.index.next(hash, previous) {
            if self.keys[at].borrow() == key {
                return Ok(at);
            }
            previous = Some(at);
        }
        Err(hash)
    }

    /// The position of `key`, which is added at the end if it is new.
    #[inline(never)]
    fn intern(&mut self, key: K) -> usize {
        match self.find(&key) {
            Ok(at) => return at,
            Err(hash) => self.index.push(hash),
        }
        self.keys.push(key);
        self.keys.len() - 1
    }

    pub fn insert(&mut self, key: K) -> bool {
        self.keys.len() == self.intern(key)
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).is_ok()
    }

    pub fn extend(&mut self, keys: impl IntoIterator<Item = K>) {
        for key in keys {
            self.intern(key);
        }
    }

    pub fn iter(&self) -> Iter<'_, K> {
        self.keys.iter()
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }
}

impl<K: Hash + Eq, V, S: BuildHasher> HashMap<K, V, S> {
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.values.get(self.keys.find(key).ok()?)
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        self.values.get_mut(self.keys.find(key).ok()?)
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        if let Some(old) = self.values.get_mut(self.keys.intern(key)) {
            return Some(std::mem::replace(old, value));
        }
        self.values.push(value);
        None
    }

    /// The value of `key`, which is made and inserted if there is none.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let at = self.keys.intern(key);
        if at == self.values.len() {
            self.values.push(make(&self.keys.keys[at]));
        }
        &mut self.values[at]
    }

    pub fn get_or_insert(&mut self, key: K, value: V) -> &mut V {
        self.get_or_insert_with(key, |_| value)
    }

    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_insert_with(key, |_| V::default())
    }

    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        Some(self.swap_remove(self.keys.find(key).ok()?))
    }

    fn swap_remove(&mut self, at: usize) -> V {
        self.keys.index.swap_remove(at);
        self.keys.keys.swap_remove(at);
        self.values.swap_remove(at)
    }

    pub fn retain(&mut self, keep: impl Fn(&K, &V) -> bool) {
        for at in (0..self.len()).rev() {
            if !keep(&self.keys.keys[at], &self.values[at]) {
                self.swap_remove(at);
            }
        }
    }

    pub fn extend(&mut self, entries: impl IntoIterator<Item = (K, V)>) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }

    pub fn keys(&self) -> Iter<'_, K> {
        self.keys.iter()
    }

    pub fn values(&self) -> Iter<'_, V> {
        self.values.iter()
    }

    pub fn iter(&self) -> Zip<Iter<'_, K>, Iter<'_, V>> {
        self.keys().zip(&self.values)
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V, S: BuildHasher> std::ops::Index<&Q> for HashMap<K, V, S> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the table")
    }
}

impl<'a, K: Hash + Eq, V, S: BuildHasher> IntoIterator for &'a HashMap<K, V, S> {
    type Item = (&'a K, &'a V);
    type IntoIter = Zip<Iter<'a, K>, Iter<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K, S: Default> Default for HashSet<K, S> {
    // Otherwise rustc copies this into the code of each kind of map.
    #[inline(never)]
    fn default() -> Self {
        HashSet { hasher: S::default(), index: Index::default(), keys: Vec::new() }
    }
}

impl<K, V, S: Default> Default for HashMap<K, V, S> {
    fn default() -> Self {
        HashMap { keys: HashSet::default(), values: Vec::new() }
    }
}

impl<K> HashSet<K> {
    pub fn new() -> Self {
        HashSet::default()
    }
}

impl<K, V> HashMap<K, V> {
    pub fn new() -> Self {
        HashMap::default()
    }
}

impl<K: Hash + Eq, S: BuildHasher + Default> FromIterator<K> for HashSet<K, S> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = HashSet::default();
        set.extend(keys);
        set
    }
}

impl<K: Hash + Eq, V, S: BuildHasher + Default> FromIterator<(K, V)> for HashMap<K, V, S> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = HashMap::default();
        map.extend(entries);
        map
    }
}

#[test]
fn it_agrees_with_the_standard_table_through_growth_and_removal() {
    let (mut ours, mut standard, mut state) = (HashMap::new(), std::collections::HashMap::new(), 1_u64);
    for step in 0..20_000 {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let key = (state >> 33) % 300;
        match state >> 62 {
            0 => assert_eq!(ours.remove(&key), standard.remove(&key)),
            1 => assert_eq!(ours.get_or_insert(key, step), standard.entry(key).or_insert(step)),
            _ => assert_eq!(ours.insert(key, step), standard.insert(key, step)),
        }
        if step % 1_000 == 0 {
            ours.retain(|key, _| key % 3 > 0);
            standard.retain(|key, _| key % 3 > 0);
            assert!((0..300).all(|key| ours.get(&key) == standard.get(&key)));
        }
        assert_eq!(ours.len(), standard.len());
    }
}
