//! A list of ids as the key of a hash table.

use std::hash::{Hash, Hasher};

use bytemuck::Pod;

/// It is hashed and compared as one run of bytes. A plain vector would take its ids one at a time,
/// and these lists can be as long as a machine has states.
#[derive(Clone)]
pub struct IdList<Id>(pub Vec<Id>);

impl<Id: Pod> IdList<Id> {
    fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }
}

impl<Id: Pod> Hash for IdList<Id> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.bytes().hash(hasher);
    }
}

impl<Id: Pod> PartialEq for IdList<Id> {
    fn eq(&self, other: &Self) -> bool {
        self.bytes() == other.bytes()
    }
}

impl<Id: Pod> Eq for IdList<Id> {}
