/// Declares an index into a `Vec` of one kind of item.
#[macro_export]
macro_rules! index_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident => $item:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Index<$name> for Vec<$item> {
            type Output = $item;

            fn index(&self, id: $name) -> &$item {
                &self[id.index()]
            }
        }

        impl std::ops::IndexMut<$name> for Vec<$item> {
            fn index_mut(&mut self, id: $name) -> &mut $item {
                &mut self[id.index()]
            }
        }
    };
}

index_type!(pub NonterminalId => crate::Nonterminal);
index_type!(pub ProductionId => crate::Production);
index_type!(pub ActionId => std::sync::Arc<crate::Action>);
index_type!(pub RoleId => crate::Name);
index_type!(
    /// An index into one action's sites.
    pub SiteId => crate::Site
);
