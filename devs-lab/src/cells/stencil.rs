//! A neighbourhood, worked out once for all the cells that have it.

use std::collections::BTreeMap;

use super::Neighbours;
use super::layout::{Layout, Link, other_axes};

const MAX_RANGE: f64 = 10_000.0;
const MAX_NEIGHBOURS: usize = 100_000;

pub(super) struct Stencil<V> {
    /// The relative neighbours of a cell that is far enough from the edges.
    pub inner: Vec<Link<V>>,
    /// Their offsets, one after the other.
    offsets: Vec<i32>,
    /// How far they reach along each axis.
    reach: Vec<usize>,
    /// In ascending order.
    pub absolute: Vec<(usize, V)>,
}

/// What is wrong with a part of a neighbourhood: its position, that of its neighbour, and the cause.
pub(super) type Flaw = (usize, Option<usize>, String);

/// Neighbours in their order, each with the last part that has it.
type Gathered<N> = Vec<(N, usize)>;

/// The offsets and the cells that `parts` come to. This is not compiled again for each type of cell.
fn gather(
    parts: &mut dyn Iterator<Item = &Neighbours>,
    layout: &Layout,
) -> Result<(Gathered<Vec<i32>>, Gathered<usize>), Flaw> {
    let (mut relative, mut absolute) = (BTreeMap::new(), BTreeMap::new());
    for (part, neighbours) in parts.enumerate() {
        let whole = |cause| (part, None, cause);
        let offsets = match *neighbours {
            Neighbours::Absolute(ref cells) => {
                for (position, cell) in cells.iter().enumerate() {
                    let cell = layout.find(cell).map_err(|cause| (part, Some(position), cause))?;
                    absolute.insert(cell, part);
                }
                continue;
            }
            _ if layout.is_graph() => {
                return Err(whole("in a graph, a cell names its neighbours".into()));
            }
            Neighbours::Relative(ref offsets) => offsets.clone(),
            Neighbours::Moore(range) => within(range, f64::INFINITY, layout).map_err(whole)?,
            Neighbours::VonNeumann(range) => within(range, 1.0, layout).map_err(whole)?,
            Neighbours::Euclidean(range) => within(range, 2.0, layout).map_err(whole)?,
            Neighbours::Minkowski(range, power) => within(range, power, layout).map_err(whole)?,
        };
        for (position, offset) in offsets.into_iter().enumerate() {
            if offset.len() != layout.shape.len() {
                return Err((part, Some(position), other_axes(offset.len(), layout.shape.len())));
            }
            // With the last axis first, the neighbours come in the order that they lie in memory.
            relative.extend(shortest(offset, layout).map(|mut offset| {
                offset.reverse();
                (offset, part)
            }));
        }
    }
    Ok((relative.into_iter().collect(), absolute.into_iter().collect()))
}

impl<V: Clone> Stencil<V> {
    pub fn new(parts: &[(Neighbours, V)], layout: &Layout) -> Result<Self, Flaw> {
        let (relative, absolute) = gather(&mut parts.iter().map(|part| &part.0), layout)?;
        let vicinity = |part: usize| parts[part].1.clone();
        let absolute = absolute.into_iter().map(|(cell, part)| (cell, vicinity(part))).collect();
        let reach = vec![0; layout.shape.len()];
        let mut stencil = Self { inner: Vec::new(), offsets: Vec::new(), reach, absolute };
        for (offset, part) in relative {
            let sides = offset.iter().zip(layout.shape.iter().rev());
            let delta = sides.fold(0, |delta, (step, side)| delta * *side as i32 + step);
            stencil.inner.push(Link { delta, vicinity: vicinity(part) });
            for (reach, step) in stencil.reach.iter_mut().zip(offset.into_iter().rev()) {
                *reach = (*reach).max(step.unsigned_abs() as usize);
                stencil.offsets.push(step);
            }
        }
        Ok(stencil)
    }

    /// The most neighbours of a cell.
    pub fn len(&self) -> usize {
        self.inner.len() + self.absolute.len()
    }

    /// Whether the relative neighbours of the cell at `places` are [`Self::inner`].
    #[inline]
    pub fn is_inner(&self, places: &[usize], layout: &Layout) -> bool {
        let mut axes = places.iter().zip(&self.reach).zip(&layout.shape);
        axes.all(|((place, reach), side)| place >= reach && place + reach < *side)
    }

    /// The cell at each offset from `places`, forwards or with `sign` -1 backwards, and its weight.
    #[inline]
    pub fn around<'a>(
        &'a self,
        places: &'a [usize],
        sign: i64,
        layout: &'a Layout,
    ) -> impl Iterator<Item = (usize, &'a V)> {
        self.offsets.chunks_exact(places.len()).zip(&self.inner).filter_map(
            move |(offset, link)| {
                let steps = places
                    .iter()
                    .zip(offset)
                    .map(|(at, step)| *at as i64 + sign * i64::from(*step));
                Some((layout.cell_at(steps, layout.is_wrapped)?, &link.vicinity))
            },
        )
    }

    /// The neighbours of any cell.
    pub fn links<'s>(
        &self,
        cell: usize,
        layout: &Layout,
        scratch: &'s mut Scratch<V>,
    ) -> &'s [Link<V>] {
        let Scratch { places, links } = scratch;
        places.clear();
        places.extend(layout.places(cell));
        links.clear();
        let link = |other: usize, vicinity: &V| Link {
            delta: other as i32 - cell as i32,
            vicinity: vicinity.clone(),
        };
        for (other, vicinity) in self.around(places, 1, layout) {
            if !self.names(other) {
                links.push(link(other, vicinity));
            }
        }
        links.extend(self.absolute.iter().map(|(other, vicinity)| link(*other, vicinity)));
        links
    }

    /// Whether `cell` is an absolute neighbour.
    #[inline]
    pub fn names(&self, cell: usize) -> bool {
        self.absolute.binary_search_by_key(&cell, |(other, _)| *other).is_ok()
    }
}

/// Memory that is used again from one cell to the next.
pub(super) struct Scratch<V> {
    places: Vec<usize>,
    links: Vec<Link<V>>,
}

impl<V> Default for Scratch<V> {
    fn default() -> Self {
        Self { places: Vec::new(), links: Vec::new() }
    }
}

/// The shortest offset that leads to the same cell, if it can lead to one.
fn shortest(mut offset: Vec<i32>, layout: &Layout) -> Option<Vec<i32>> {
    for (step, &side) in offset.iter_mut().zip(&layout.shape) {
        let side = side as i32;
        if layout.is_wrapped {
            let forwards = step.rem_euclid(side);
            *step = if forwards > side / 2 { forwards - side } else { forwards };
        } else if step.unsigned_abs() >= side as u32 {
            return None;
        }
    }
    Some(offset)
}

/// The offsets within `range` by the distance of that `power`, as far as the grid goes.
fn within(range: f64, power: f64, layout: &Layout) -> Result<Vec<Vec<i32>>, String> {
    if !(0.0..=MAX_RANGE).contains(&range) {
        return Err(format!("a range is from 0 to {MAX_RANGE}, and this is {range:?}"));
    } else if power.is_nan() || power <= 0.0 {
        return Err(format!("the power `p` is more than 0, and this is {power:?}"));
    }
    // Each offset so far, and the share of the range that it has used.
    let mut offsets = vec![(Vec::new(), 0.0)];
    for &side in &layout.shape {
        let reach = (range as i32).min(if layout.is_wrapped { side / 2 } else { side - 1 } as i32);
        let is_free = |step| step == 0 || power.is_infinite();
        let cost = |step: i32| {
            if is_free(step) { 0.0 } else { (f64::from(step.abs()) / range).powf(power) }
        };
        let longer = offsets.iter().flat_map(|(offset, used)| {
            let steps = (-reach..=reach).map(move |step| (step, used + cost(step)));
            let fitting = steps.filter(|(_, used)| *used <= 1.0 + 1e-9);
            fitting.map(move |(step, used)| ([&offset[..], &[step]].concat(), used))
        });
        offsets = longer.take(MAX_NEIGHBOURS + 1).collect();
        if offsets.len() > MAX_NEIGHBOURS {
            return Err(format!(
                "a range of {range} gives a cell over {MAX_NEIGHBOURS} neighbours"
            ));
        }
    }
    Ok(offsets.into_iter().map(|(offset, _)| offset).collect())
}
