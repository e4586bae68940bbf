//! A view of any message, variable, parameter or statistic, for tools that show them.

#[cfg(feature = "shapes")]
mod serializer;
#[cfg(feature = "shapes")]
pub(crate) mod tree;

use core::fmt;

use crate::Time;

/// A borrowed view of a value of any type.
///
/// The macros make one through [`ToValue`] if the type has it, else as [`Value::Shaped`], else
/// through `Debug`, else as [`Value::Opaque`]. In a generic model only the bounds that it declares count.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Value<'a> {
    /// A bare signal, or `()`.
    Signal,
    /// An `Option` that is `None`.
    Missing,
    /// A `bool`.
    Bool(bool),
    /// An integer.
    Int(i128),
    /// A floating-point number.
    Float(f64),
    /// An exact time.
    Time(Time),
    /// A string.
    Text(&'a str),
    /// A sequence.
    List(&'a dyn Items),
    /// Named parts.
    Record(&'a dyn Fields),
    /// Something that can only be printed.
    Debug(&'a dyn fmt::Debug),
    /// Something that cannot be printed; this is the name of its type.
    Opaque(&'static str),
    /// Parts whose names can differ from one value to the next.
    Map(&'a dyn Fields),
    /// Something that prints as its `Debug` does, and can be taken apart on request.
    Shaped(&'a dyn Shaped),
}

impl Value<'_> {
    /// The number that this stands for, if any. Times count as seconds, `true` as 1.
    #[must_use]
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Bool(flag) => Some(f64::from(flag)),
            Self::Int(number) => Some(number as f64),
            Self::Float(number) => Some(number),
            Self::Time(time) => Some(time.as_secs_f64()),
            _ => None,
        }
    }
}

/// Gives a type a richer view than its `Debug` text: a number to plot, say.
pub trait ToValue {
    /// The view of `self`.
    fn to_value(&self) -> Value<'_>;
}

/// What has `Debug` and serde's `Serialize`, under the feature `shapes`.
pub trait Shaped: fmt::Debug + sealed::Serializes {
    /// Calls `visit` once, with a copy as lists, records and maps. A value of more than `most_parts`,
    /// or one that is over 64 deep or fails to serialize, comes as [`Value::Debug`].
    fn take_apart(&self, most_parts: usize, visit: &mut dyn FnMut(Value<'_>));
}

mod sealed {
    pub trait Serializes {}
}

/// Named values: a model's variables, parameters or statistics.
pub trait Fields {
    /// Calls `visit` with each name and value, in the order of declaration.
    fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>));

    /// Itself, and a second value that says more of it, for a tool that knows what to look for.
    #[doc(hidden)]
    fn __as_any(&self) -> Option<[&dyn core::any::Any; 2]> {
        None
    }
}

/// A sequence of values.
pub trait Items {
    /// Calls `visit` with each value in order.
    fn for_each_item(&self, visit: &mut dyn FnMut(Value<'_>));

    /// Whether each position has a meaning of its own, so that it is worth a plot.
    #[doc(hidden)]
    fn is_tuple(&self) -> bool {
        false
    }
}

impl Fields for () {
    fn for_each_field(&self, _: &mut dyn FnMut(&str, Value<'_>)) {}
}

/// Like `Debug`, but a string at the top is written as it is, and a signal as nothing.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Signal => Ok(()),
            Self::Text(text) => f.write_str(text),
            other => write!(f, "{other:?}"),
        }
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Signal => f.write_str("()"),
            Self::Missing => f.write_str("None"),
            Self::Bool(flag) => flag.fmt(f),
            Self::Int(number) => number.fmt(f),
            Self::Float(number) => number.fmt(f),
            Self::Time(time) => time.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Debug(value) => value.fmt(f),
            Self::Shaped(value) => value.fmt(f),
            Self::Opaque(type_name) => write!(f, "<{type_name}>"),
            Self::List(items) => {
                let mut list = f.debug_list();
                items.for_each_item(&mut |item| {
                    list.entry(&item);
                });
                list.finish()
            }
            Self::Record(fields) | Self::Map(fields) => {
                let mut map = f.debug_map();
                fields.for_each_field(&mut |name, value| {
                    map.entry(&format_args!("{name}"), &value);
                });
                map.finish()
            }
        }
    }
}

macro_rules! to_value {
    ($($source:ty),* => |$this:pat_param| $value:expr) => {$(
        impl ToValue for $source {
            #[inline]
            fn to_value(&self) -> Value<'_> {
                let $this = self;
                $value
            }
        }
    )*};
}
to_value!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize => |n| Value::Int(*n as i128));
to_value!(f32 => |number| Value::Float(f64::from(*number)));
to_value!(f64 => |number| Value::Float(*number));
to_value!(bool => |flag| Value::Bool(*flag));
to_value!(Time => |time| Value::Time(*time));
to_value!(str => |text| Value::Text(text));
to_value!(() => |()| Value::Signal);
#[cfg(feature = "alloc")]
to_value!(alloc::string::String => |text| Value::Text(text));

impl<const N: usize> ToValue for heapless::String<N> {
    fn to_value(&self) -> Value<'_> {
        Value::Text(self)
    }
}

impl<T: ToValue + ?Sized> ToValue for &T {
    fn to_value(&self) -> Value<'_> {
        T::to_value(self)
    }
}

impl<T: ToValue> ToValue for Option<T> {
    fn to_value(&self) -> Value<'_> {
        self.as_ref().map_or(Value::Missing, T::to_value)
    }
}

macro_rules! list {
    ($list:ty $(, $length:ident)?) => {
        impl<T: ToValue $(, const $length: usize)?> Items for $list {
            fn for_each_item(&self, visit: &mut dyn FnMut(Value<'_>)) {
                self.iter().for_each(|item| visit(item.to_value()));
            }
        }

        impl<T: ToValue $(, const $length: usize)?> ToValue for $list {
            fn to_value(&self) -> Value<'_> {
                Value::List(self)
            }
        }
    };
}
list!([T; N], N);
list!(heapless::Vec<T, N>, N);
#[cfg(feature = "alloc")]
list!(alloc::vec::Vec<T>);
