//! `Serialize` for the collectors.

/// Implements it as a derive would, which the feature `shapes` does not have. Inside a value that
/// is being shown, the collector gives `$view` instead.
macro_rules! serialize_collector {
    ([$($generics:tt)*] $ty:ty as $name:literal { $($field:ident $(: $as:tt)?),* $(; $optional:ident)? }
        |$this:ident| $view:expr
    ) => {
        #[cfg(any(feature = "serde", feature = "shapes"))]
        impl<$($generics)*> serde_core::Serialize for $ty {
            fn serialize<S: serde_core::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                use serde_core::ser::SerializeStruct;

                #[cfg(feature = "shapes")]
                if $crate::value::tree::is_for_show::<S>() {
                    let $this = self;
                    return $crate::value::tree::View($view.to_value()).serialize(to);
                }
                let count = [$(stringify!($field)),*].len() $(+ usize::from(self.$optional.is_some()))?;
                let mut fields = to.serialize_struct($name, count)?;
                $(fields.serialize_field(stringify!($field), &self.$field$($as)?)?;)*
                $(match self.$optional {
                    Some(_) => fields.serialize_field(stringify!($optional), &self.$optional)?,
                    None => fields.skip_field(stringify!($optional))?,
                })?
                fields.end()
            }
        }
    };
}
pub(super) use serialize_collector;
