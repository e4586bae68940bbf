//! The states of all cells as numbers, a plane for each variable. Serde takes a state apart, without
//! allocating.

use std::fmt::Error;

use serde::ser::{self, Impossible, Serialize};

const MAX_PLANES: usize = 16;
/// The most numbers in all planes together; there is always room for one plane.
const MAX_NUMBERS: usize = 1 << 26;
pub(super) const MAX_LABELS: usize = 64;

/// One variable of every cell.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    pub name: String,
    /// NaN where a cell has none.
    pub values: Vec<f64>,
    /// What each whole number stands for, if the variable is a `bool`, an enum or a text.
    pub labels: Vec<String>,
    /// Is set whenever a value changes.
    pub is_dirty: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Figures {
    pub planes: Vec<Plane>,
    /// Whether a variable found no room.
    pub is_cut: bool,
    cells: usize,
    /// The key of each trail that has led to a value, and its plane.
    known: Vec<(u64, Option<usize>)>,
    /// The cell that is being read, and a bit for each plane that it has set.
    cell: usize,
    seen: u32,
}

/// The way from a state to one of its parts.
#[derive(Clone, Copy)]
struct Trail<'a> {
    outer: Option<&'a Trail<'a>>,
    /// Empty for an item of a list.
    name: &'static str,
    index: usize,
    key: u64,
}

impl Trail<'_> {
    #[inline]
    fn inner(&self, name: &'static str, index: usize) -> Trail<'_> {
        let step = (name.as_ptr().addr() ^ name.len() << 48 ^ index << 56) as u64;
        Trail {
            outer: Some(self),
            name,
            index,
            key: (self.key ^ step).wrapping_mul(0x9e37_79b9_7f4a_7c15),
        }
    }

    fn text(&self) -> String {
        let Some(outer) = self.outer.map(Trail::text) else { return String::new() };
        let own = if self.name.is_empty() { self.index.to_string() } else { self.name.to_owned() };
        if outer.is_empty() { own } else { format!("{outer}.{own}") }
    }
}

impl Figures {
    pub fn new(cells: usize) -> Self {
        Self { planes: Vec::new(), is_cut: false, cells, known: Vec::new(), cell: 0, seen: 0 }
    }

    #[inline]
    pub(super) fn read(&mut self, cell: usize, state: &impl Serialize) {
        (self.cell, self.seen) = (cell, 0);
        let trail = Trail { outer: None, name: "", index: 0, key: 0 };
        let _as_far_as_it_goes = state.serialize(Reader { figures: self, trail, items: 0 });
        if self.seen.count_ones() as usize != self.planes.len() {
            for (position, plane) in self.planes.iter_mut().enumerate() {
                if self.seen >> position & 1 == 0 {
                    plane.is_dirty |=
                        !std::mem::replace(&mut plane.values[cell], f64::NAN).is_nan();
                }
            }
        }
    }

    #[inline]
    fn plane(&mut self, trail: &Trail<'_>) -> Option<&mut Plane> {
        let known = self.known.iter().find(|(key, _)| *key == trail.key).map(|known| known.1);
        let position = known.unwrap_or_else(|| self.add_plane(trail))?;
        self.seen |= 1 << position;
        self.planes.get_mut(position)
    }

    #[cold]
    fn add_plane(&mut self, trail: &Trail<'_>) -> Option<usize> {
        let name = Some(trail.text()).filter(|name| !name.is_empty()).unwrap_or("state".to_owned());
        let mut position = self.planes.iter().position(|plane| plane.name == name);
        if position.is_none() && self.planes.len() < (MAX_NUMBERS / self.cells).clamp(1, MAX_PLANES)
        {
            position = Some(self.planes.len());
            self.planes.push(Plane {
                name,
                values: vec![f64::NAN; self.cells],
                labels: Vec::new(),
                is_dirty: true,
            });
        }
        self.is_cut |= position.is_none();
        self.known.push((trail.key, position));
        position
    }
}

struct Reader<'f, 't> {
    figures: &'f mut Figures,
    trail: Trail<'t>,
    /// How many items of a list it has read.
    items: usize,
}

impl Reader<'_, '_> {
    #[inline]
    fn set(&mut self, value: impl FnOnce(&mut Vec<String>) -> f64) -> Result<(), Error> {
        let cell = self.figures.cell;
        if let Some(plane) = self.figures.plane(&self.trail) {
            let value = value(&mut plane.labels);
            plane.is_dirty |= std::mem::replace(&mut plane.values[cell], value) != value;
        }
        Ok(())
    }

    /// Sets the label that has this `position`, or else the first that is free.
    #[inline]
    fn label(&mut self, position: Option<usize>, text: &str) -> Result<(), Error> {
        self.set(|labels| {
            let position = position
                .or_else(|| labels.iter().position(|it| it == text))
                .unwrap_or(labels.len());
            if position >= MAX_LABELS {
                return f64::NAN;
            } else if labels.get(position).is_none_or(String::is_empty) {
                labels.resize(labels.len().max(position + 1), String::new());
                labels[position] = crate::support::excerpt(text);
            }
            position as f64
        })
    }

    #[inline]
    fn part<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Error> {
        let index = if name.is_empty() { self.items } else { 0 };
        self.items += 1;
        if index >= MAX_PLANES {
            self.figures.is_cut = true;
            return Ok(());
        }
        // A part that is no number, such as a map, is left out.
        let _unless_left_out = value.serialize(Reader {
            figures: self.figures,
            trail: self.trail.inner(name, index),
            items: 0,
        });
        Ok(())
    }
}

type Name = &'static str;

macro_rules! numbers {
    ($($method:ident: $ty:ty),*) => {$(
        #[inline]
        fn $method(mut self, number: $ty) -> Result<(), Error> {
            self.set(|_| number as f64)
        }
    )*};
}

macro_rules! wholes {
    ($($method:ident($($ty:ty),*);)*) => {$(
        #[inline]
        fn $method(self, $(_: $ty),*) -> Result<Self, Error> {
            Ok(self)
        }
    )*};
}

impl ser::Serializer for Reader<'_, '_> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Impossible<(), Error>;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    numbers!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64, serialize_u8: u8);
    numbers!(serialize_u16: u16, serialize_u32: u32, serialize_u64: u64, serialize_f32: f32, serialize_f64: f64);
    wholes! {
        serialize_seq(Option<usize>);
        serialize_tuple(usize);
        serialize_tuple_struct(Name, usize);
        serialize_struct(Name, usize);
    }

    fn serialize_bool(mut self, flag: bool) -> Result<(), Error> {
        self.label(Some(flag.into()), if flag { "true" } else { "false" })
    }

    fn serialize_char(mut self, letter: char) -> Result<(), Error> {
        self.label(None, letter.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(mut self, text: &str) -> Result<(), Error> {
        self.label(None, text)
    }

    fn serialize_bytes(self, _: &[u8]) -> Result<(), Error> {
        Ok(())
    }

    fn serialize_none(self) -> Result<(), Error> {
        Ok(())
    }

    fn serialize_unit(self) -> Result<(), Error> {
        Ok(())
    }

    fn serialize_unit_struct(self, _: Name) -> Result<(), Error> {
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Error> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: Name,
        value: &T,
    ) -> Result<(), Error> {
        value.serialize(self)
    }

    #[inline]
    fn serialize_unit_variant(mut self, _: Name, index: u32, variant: Name) -> Result<(), Error> {
        self.label(Some(index as usize), variant)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        mut self,
        _: Name,
        index: u32,
        variant: Name,
        value: &T,
    ) -> Result<(), Error> {
        self.label(Some(index as usize), variant).and_then(|()| self.part(variant, value))
    }

    fn serialize_tuple_variant(
        mut self,
        _: Name,
        index: u32,
        variant: Name,
        _: usize,
    ) -> Result<Self, Error> {
        self.label(Some(index as usize), variant).map(|()| self)
    }

    fn serialize_struct_variant(
        mut self,
        _: Name,
        index: u32,
        variant: Name,
        _: usize,
    ) -> Result<Self, Error> {
        self.label(Some(index as usize), variant).map(|()| self)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self::SerializeMap, Error> {
        Err(Error)
    }
}

macro_rules! parts {
    ($($whole:ident::$method:ident($($key:ident)?);)*) => {$(
        impl ser::$whole for Reader<'_, '_> {
            type Ok = ();
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $($key: Name,)? value: &T) -> Result<(), Error> {
                self.part([$($key,)? ""][0], value)
            }

            #[inline]
            fn end(self) -> Result<(), Error> {
                Ok(())
            }
        }
    )*};
}

parts! {
    SerializeSeq::serialize_element();
    SerializeTuple::serialize_element();
    SerializeTupleStruct::serialize_field();
    SerializeTupleVariant::serialize_field();
    SerializeStruct::serialize_field(key);
    SerializeStructVariant::serialize_field(key);
}
