//! Hash tables with a quick hash function. The passes hash millions of small keys, and the
//! standard function, which resists chosen keys, would take a sixth of their time.

use rustc_hash::FxBuildHasher;

pub(crate) type HashMap<K, V> = std::collections::HashMap<K, V, FxBuildHasher>;
pub(crate) type HashSet<T> = std::collections::HashSet<T, FxBuildHasher>;
