//! How generated code shows a user's value, whichever traits its type has.

use core::any::type_name;
use core::fmt::{Debug, Display};

use super::detect::{Subject, alternative};
use crate::{ToValue, Value};

/// Brings the methods into scope.
pub mod prelude {
    #[cfg(feature = "shapes")]
    pub use super::ShowShape as _;
    pub use super::{
        HasDisplay as _, LacksDisplay as _, ShowDebug as _, ShowOpaque as _, ShowRichly as _,
    };
}

alternative!(ShowRichly<'a> ['a, T: ToValue + ?Sized] for &&&Subject<&'a T> {
    fn __show(&self) -> Value<'a> { self.0.to_value() }
});
#[cfg(feature = "shapes")]
alternative!(ShowShape<'a> ['a, T: serde_core::Serialize + Debug] for &&Subject<&'a T> {
    fn __show(&self) -> Value<'a> { Value::Shaped(self.0) }
});
alternative!(ShowDebug<'a> ['a, T: Debug] for &Subject<&'a T> {
    fn __show(&self) -> Value<'a> { Value::Debug(self.0) }
});
alternative!(ShowOpaque<'a> ['a, T] for Subject<&'a T> {
    fn __show(&self) -> Value<'a> { Value::Opaque(type_name::<T>()) }
});

// Whether a value can be written for `FromStr` to read.
alternative!(HasDisplay<'a> ['a, T: Display] for &Subject<&'a T> {
    fn __display(&self) -> Option<&'a dyn Display> { Some(self.0) }
});
alternative!(LacksDisplay<'a> ['a, T] for Subject<&'a T> {
    fn __display(&self) -> Option<&'a dyn Display> { None }
});
