//! Whether a written document imports others.

use ketupa_dag::{Header, NameId, Place};

/// What a writer does with the imports of the root file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Imports {
    /// It writes them.
    Kept,
    /// It leaves them out, for a document that stands alone, such as a module.
    Dropped,
}

impl Imports {
    /// The imports that are written for a document with this header.
    pub fn of(self, header: &Header) -> &[(NameId, Place)] {
        match self {
            Self::Kept => &header.imports,
            Self::Dropped => &[],
        }
    }
}
