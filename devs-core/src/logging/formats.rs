//! How times, values and errors are logged.

use defmt::{Debug2Format, Format, Formatter, write};

use crate::{Error, SimTime, Text, Time, Value};

/// Seconds, with all nine decimals.
impl Format for Time {
    fn format(&self, f: Formatter<'_>) {
        const SECOND: u64 = 1_000_000_000;
        match self.as_nanos() {
            Some(nanos) => {
                let (sign, nanos) = (if nanos < 0 { "-" } else { "" }, nanos.unsigned_abs());
                write!(f, "{=str}{=u64}.{=u32:09}s", sign, nanos / SECOND, (nanos % SECOND) as u32);
            }
            None if self.is_valid() => write!(f, "inf"),
            None if self.is_overflow() => write!(f, "overflow"),
            None => write!(f, "NaN"),
        }
    }
}

impl Format for Text {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=str}", self.as_str());
    }
}

/// The cause comes as its name and fields, which take less flash than its sentence.
impl<T: SimTime> Format for Error<T> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "at {}, in `{}`", self.time.as_value(), self.path);
        if let Some(phase) = self.phase {
            write!(f, " (phase {=str})", phase);
        }
        write!(f, ": {}", self.cause);
    }
}

impl Format for Value<'_> {
    fn format(&self, f: Formatter<'_>) {
        let mut separator = "";
        let mut separate = || core::mem::replace(&mut separator, ", ");
        match *self {
            Self::Signal => write!(f, "()"),
            Self::Missing => write!(f, "None"),
            Self::Bool(flag) => write!(f, "{=bool}", flag),
            Self::Int(number) => write!(f, "{=i128}", number),
            Self::Float(number) => write!(f, "{=f64}", number),
            Self::Time(time) => write!(f, "{}", time),
            Self::Text(text) => write!(f, "{=str:?}", text),
            Self::Debug(value) => write!(f, "{}", Debug2Format(value)),
            Self::Shaped(value) => write!(f, "{}", Debug2Format(value)),
            Self::Opaque(type_name) => write!(f, "<{=str}>", type_name),
            Self::List(items) => {
                write!(f, "[");
                items.for_each_item(&mut |item| write!(f, "{=str}{}", separate(), item));
                write!(f, "]");
            }
            Self::Record(fields) | Self::Map(fields) => {
                write!(f, "{{");
                fields.for_each_field(&mut |name, value| {
                    write!(f, "{=str}{=str}: {}", separate(), name, value);
                });
                write!(f, "}}");
            }
        }
    }
}
