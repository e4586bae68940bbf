//! Parameters that have a spelling of their own, for serde.

/// Implements serde's traits for a newtype that people write and read in its own spelling. Anywhere
/// else it has the form that a derive would give it.
macro_rules! serde_spelt {
    ($name:ident($inner:ty) as $label:literal, $from_times:expr) => {
        #[cfg(any(feature = "serde", feature = "shapes"))]
        impl serde_core::Serialize for $name {
            fn serialize<S: serde_core::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                #[cfg(feature = "serde")]
                {
                    #[cfg(feature = "shapes")]
                    if $crate::value::tree::is_for_show::<S>() {
                        return to.collect_str(self);
                    }
                    to.serialize_newtype_struct($label, &self.0)
                }
                #[cfg(not(feature = "serde"))]
                if $crate::value::tree::is_for_show::<S>() {
                    to.collect_str(self)
                } else {
                    let lack = concat!("to store a `", $label, "`, turn on the feature `serde`");
                    Err(serde_core::ser::Error::custom(lack))
                }
            }
        }

        #[cfg(any(feature = "serde", feature = "shapes"))]
        impl<'de> serde_core::Deserialize<'de> for $name {
            fn deserialize<D: serde_core::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                #[cfg(feature = "shapes")]
                if $crate::reading::is_spelt::<D>() {
                    return $crate::reading::read_spelt(source, $from_times);
                }
                #[cfg(feature = "serde")]
                {
                    #[derive(serde::Deserialize)]
                    #[serde(rename = $label)]
                    struct Stored($inner);
                    Stored::deserialize(source).map(|stored| Self(stored.0))
                }
                #[cfg(not(feature = "serde"))]
                Err(serde_core::de::Error::custom(concat!(
                    "a stored `",
                    $label,
                    "` needs the feature `serde` of devs-core"
                )))
            }
        }
    };
}
pub(super) use serde_spelt;
