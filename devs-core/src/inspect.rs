//! Looking at every model of a simulation without knowing its type.

use core::fmt;

use crate::info::ModelInfo;
use crate::{Fields, ModelId};

/// Where a model stands in the hierarchy. It displays as `farm.servers[3]`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Path<'a> {
    /// The path of the coupled model around it.
    pub parent: Option<&'a Path<'a>>,
    /// The component's name.
    pub name: &'static str,
    /// Its index, for a member of a group, or its number in a pool. A 32-bit `usize` has only the low
    /// bits of that number, but the path displays all of it.
    pub index: Option<usize>,
    pub(crate) high_bits: u32,
    /// How many coupled models are around it.
    pub depth: u32,
}

impl Path<'_> {
    pub(crate) const fn root(info: &ModelInfo) -> Path<'static> {
        Self::alone(info.root_name, None)
    }

    pub(crate) const fn alone(name: &'static str, index: Option<usize>) -> Path<'static> {
        Path { parent: None, name, index, high_bits: 0, depth: 0 }
    }

    #[inline]
    pub(crate) fn child(&self, name: &'static str, number: Option<u64>) -> Path<'_> {
        let path = Path { parent: Some(self), depth: self.depth + 1, ..Self::alone(name, None) };
        number.map_or(path, |number| path.member(number))
    }

    /// The path of one member of this group or pool.
    #[inline]
    pub(crate) fn member(self, number: u64) -> Self {
        Self { index: Some(number as usize), high_bits: (number >> 32) as u32, ..self }
    }

    pub(crate) fn number(&self) -> Option<u64> {
        Some(self.index? as u64 | u64::from(self.high_bits) << 32)
    }

    fn write_last(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dot = if self.parent.is_some() { "." } else { "" };
        write!(f, "{dot}{}", self.name)?;
        self.number().map_or(Ok(()), |number| write!(f, "[{number}]"))
    }

    /// Writes the last `count` segments. Halving keeps the stack shallow, which matters when the
    /// error being written is that the model is too deep.
    pub(crate) fn write_tail(&self, count: u32, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if count == 1 {
            return self.write_last(f);
        }
        let near = count / 2;
        let mut ancestors = core::iter::successors(Some(self), |path| path.parent);
        if let Some(ancestor) = ancestors.nth(near as usize) {
            ancestor.write_tail(count - near, f)?;
        }
        self.write_tail(near, f)
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_tail(self.depth + 1, f)
    }
}

/// One model of a simulation, as [`Simulator::inspect`](crate::Simulator::inspect) shows it.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct ModelView<'a, T> {
    /// Its number, as observers are told it.
    pub id: ModelId,
    /// Its place.
    pub path: &'a Path<'a>,
    /// What its type's annotations say.
    pub info: &'static ModelInfo,
    /// The position of its phase, if it is a phase diagram.
    pub phase: Option<usize>,
    /// When it, or a model inside it, is next due.
    pub next_event: T,
    /// Its variables; none for a coupled model.
    pub variables: &'a dyn Fields,
    /// When it last took an edge.
    #[cfg_attr(not(feature = "serde"), expect(dead_code))]
    pub(crate) last: T,
}

impl<T> ModelView<'_, T> {
    /// The name of its phase, if it is a phase diagram.
    #[must_use]
    pub fn phase_name(&self) -> Option<&'static str> {
        Some(self.info.diagram()?.phases.get(self.phase?)?.name)
    }
}

#[cfg(test)]
mod tests {
    use super::Path;
    use crate::Text;

    #[test]
    fn a_number_outlasts_a_32_bit_index() {
        let mut path = Path::alone("calls", None).member(5_000_000_000);
        path.index = path.index.map(|index| index as u32 as usize);
        assert_eq!(Text::of(&path).as_str(), "calls[5000000000]");
    }
}
