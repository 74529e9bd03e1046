//! Each thread's table of nodes and its caches, and the sweep that keeps both small.
//!
//! A cache may hold only the results of pure functions, and no query is charged for the work that
//! a cache might have saved. That is why a sweep, whenever it comes, cannot be observed.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::basic::Kinds;
use crate::node::{Node, Shape};
use crate::solver::Query;
use crate::{Answer, Basic, Clause, Type};

/// The least growth between two sweeps, in units of about a hundred bytes.
const ROOM: usize = 1 << 15;

thread_local! {
    static STORE: RefCell<Store> = RefCell::new(Store::new());
}

struct Store {
    table: HashTable<Type>,
    /// Every node, after its parts. Freeing them from the end therefore never recurses.
    nodes: Vec<Type>,
    /// For each set of kinds, the type of all their values.
    wholes: Vec<Type>,
    caches: Caches,
    /// How much may yet be added before the next sweep.
    room: usize,
}

#[derive(Default)]
pub(crate) struct Caches {
    pub(crate) unfoldings: FxHashMap<Type, Type>,
    pub(crate) verdicts: FxHashMap<Query, Answer<bool>>,
    pub(crate) results: FxHashMap<Query, Answer<Option<Type>>>,
    pub(crate) clauses: FxHashMap<Query, Answer<Rc<[Clause]>>>,
}

impl Store {
    fn new() -> Store {
        let (table, caches) = (HashTable::new(), Caches::default());
        let mut store = Store { table, nodes: vec![], wholes: vec![], caches, room: ROOM };
        store.wholes =
            Kinds::sets().map(|kinds| store.intern(Shape::Basic(Basic::whole(kinds)))).collect();
        store
    }

    fn intern(&mut self, shape: Shape) -> Type {
        let hash = FxBuildHasher.hash_one(&shape);
        if let Some(known) = self.table.find(hash, |node| *node.shape() == shape) {
            return known.clone();
        }
        let node = Type(Rc::new(Node::new(shape, hash)));
        self.table.insert_unique(hash, node.clone(), |node| node.0.hash);
        self.nodes.push(node.clone());
        self.grow(weight(&node));
        node
    }

    fn grow(&mut self, weight: usize) {
        match self.room.checked_sub(weight) {
            Some(room) => self.room = room,
            None => self.sweep(),
        }
    }

    /// Empties the caches, and frees the nodes that only the store holds.
    #[cold]
    fn sweep(&mut self) {
        self.caches = Caches::default();
        self.table = HashTable::new();
        let unswept = std::mem::take(&mut self.nodes).into_iter().rev();
        self.nodes.extend(unswept.filter(|node| Rc::strong_count(&node.0) > 1));
        self.nodes.reverse();
        self.room = self.nodes.iter().map(weight).sum::<usize>().max(ROOM);
        self.table.reserve(self.nodes.len() + ROOM, |node| node.0.hash);
        for node in &self.nodes {
            self.table.insert_unique(node.0.hash, node.clone(), |node| node.0.hash);
        }
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        self.caches = Caches::default();
        self.table.clear();
        while self.nodes.pop().is_some() {}
    }
}

fn weight(node: &Type) -> usize {
    1 + node.width() / 8
}

/// The one node with this shape.
pub(crate) fn intern(shape: Shape) -> Type {
    STORE.with_borrow_mut(|store| store.intern(shape))
}

/// The type of all values of these kinds.
pub(crate) fn whole(kinds: Kinds) -> Type {
    STORE.with_borrow(|store| store.wholes[kinds.index()].clone())
}

/// What `compute` gives, or gave for this key since the last sweep. It also gives the weight of
/// what it allocated, nodes aside.
pub(crate) fn cached<K: Hash + Eq, V: Clone>(
    cache: impl Fn(&mut Caches) -> &mut FxHashMap<K, V>,
    key: K,
    compute: impl FnOnce() -> (V, usize),
) -> V {
    if let Some(known) = STORE.with_borrow_mut(|store| cache(&mut store.caches).get(&key).cloned())
    {
        return known;
    }
    let (value, weight) = compute();
    STORE.with_borrow_mut(|store| {
        store.grow(1 + weight);
        cache(&mut store.caches).insert(key, value.clone());
    });
    value
}

/// How many nodes this thread's store holds, counting those that the next sweep will free.
pub fn stored_types() -> usize {
    STORE.with_borrow(|store| store.nodes.len())
}
