#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Exception {
    MissingAttribute,
    BadCast,
    /// Whatever a library throws. It is never of a class that the project declares.
    Other,
    /// One that the project's own code throws, by its number in [`crate::Language::exceptions`].
    Class(u8),
}

/// What the handlers around an operation make of a missing attribute or a failed cast.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Handling {
    /// A deliberate test: the action goes on.
    Recovers,
    /// Some code runs, as in `finally`, and the same exception goes on up.
    PassesOn,
    /// It is wrapped or swallowed by a handler that was not meant for it, so no handler further up excuses it.
    Hides,
}

/// A set of exceptions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Exceptions(u64);

impl Exception {
    pub const BUILT_IN: [Self; 3] = [Self::MissingAttribute, Self::BadCast, Self::Other];
    /// How many classes a language can tell apart.
    pub const MAX_CLASSES: usize = 60;

    /// Whether this is what nlgcheck looks for.
    pub fn is_fault(self) -> bool {
        matches!(self, Self::MissingAttribute | Self::BadCast)
    }

    fn bit(self) -> u64 {
        1 << match self {
            Self::MissingAttribute => 0,
            Self::BadCast => 1,
            Self::Other => 2,
            Self::Class(number) => 3 + number,
        }
    }
}

impl Exceptions {
    pub fn contains(self, exception: Exception) -> bool {
        self.0 & exception.bit() != 0
    }

    pub fn insert(&mut self, exception: Exception) {
        self.0 |= exception.bit();
    }

    pub fn remove(&mut self, exception: Exception) {
        self.0 &= !exception.bit();
    }
}
