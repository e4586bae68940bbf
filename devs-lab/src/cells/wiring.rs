//! A scenario, checked and made ready to run: each cell's kind, and who hears whom.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::layout::{Layout, Link};
use super::scenario::{Group, Plan};
use super::stencil::{Scratch, Stencil};
use super::{Address, Cell, Kind};
use crate::support::{excerpt, sorted_positions, unknown_name};

/// The most neighbours of all cells together, which a step may have to read.
const MAX_LINKS: usize = 2_000_000_000;
/// The most of those that are listed one by one.
const MAX_LISTED: usize = 200_000_000;
/// A stencil is common if at least one cell in so many has it.
const COMMON: usize = 16;

/// What is wrong with a scenario.
pub(super) struct Mistake {
    /// The name of the group, unless it is about the whole.
    pub group: Option<String>,
    pub about: About,
    pub cause: String,
}

pub(super) enum About {
    Whole,
    /// The position of one of the group's cells.
    Cell(usize),
    /// That of a part of its neighbourhood, and of a neighbour in it.
    Part(usize, Option<usize>),
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.group {
            Some(name) => write!(f, "in `{}`: {}", excerpt(name), self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

/// A cell's group, and whether its neighbours differ from the inner ones of its stencil.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Class(u32);

impl Class {
    #[inline]
    pub fn group(self) -> usize {
        self.0 as usize >> 1
    }

    #[inline]
    pub fn is_odd(self) -> bool {
        self.0 & 1 == 1
    }
}

pub(super) struct Wiring<C: Cell> {
    pub plan: Arc<Plan<C>>,
    pub layout: Arc<Layout>,
    pub classes: Vec<Class>,
    stencils: Vec<Stencil<C::Vicinity>>,
    /// The position of each group's stencil.
    pub stencil_of: Vec<usize>,
    /// The stencils whose listeners are worked out, the commonest first.
    common: Vec<usize>,
    /// The listeners by other stencils: those of each cell start at its entry, if there are any at all.
    listed_from: Vec<u32>,
    listed: Vec<u32>,
    /// The cells of each input.
    inputs: BTreeMap<String, Vec<u32>>,
    /// The neighbours of all cells together.
    pub links: usize,
    pub has_outputs: bool,
}

impl<C: Cell> Wiring<C> {
    pub fn new(plan: &Arc<Plan<C>>) -> Result<Self, Mistake> {
        let groups = &plan.groups;
        let blame = |group: usize, about, cause| Mistake {
            group: Some(groups[group].name.clone()),
            about,
            cause,
        };
        let whole = |cause| Mistake { group: None, about: About::Whole, cause };
        let layout = match &plan.grid {
            _ if groups.is_empty() => return Err(whole("there are no cells".into())),
            Some(grid) => Layout::grid(grid).map_err(|(_, cause)| whole(cause))?,
            None => Layout::graph(groups.iter().map(|group| group.name.clone()).collect())
                .map_err(|group| blame(group, About::Whole, "two cells have this name".into()))?,
        };
        let mut classes = Vec::from_iter(
            (0..layout.cells)
                .map(|cell| Class(if layout.is_graph() { 2 * cell as u32 } else { 0 })),
        );
        // Each stencil, the first group that has it, and how many cells do.
        let (mut stencils, mut stencil_of) = (Vec::<(Stencil<_>, usize, usize)>::new(), Vec::new());
        let mut others = 0;
        for (position, Group { kind, coordinates, axes, .. }) in groups.iter().enumerate() {
            for (nth, at) in coordinates.chunks((*axes).max(1)).enumerate() {
                let refuse = |cause| blame(position, About::Cell(nth), cause);
                let found = if layout.is_graph() {
                    layout.find(&Address::At(at.into()))
                } else {
                    layout.find_at(at)
                };
                let old = std::mem::replace(
                    &mut classes[found.map_err(refuse)?],
                    Class(2 * position as u32),
                )
                .group();
                if old != 0 && old != position {
                    return Err(refuse(format!(
                        "{at:?} is a cell of `{}` too",
                        excerpt(&groups[old].name)
                    )));
                }
            }
            let mut earliest = stencils.iter().take(COMMON);
            let known = earliest
                .position(|(_, owner, _)| groups[*owner].kind.neighbours == kind.neighbours);
            stencil_of.push(known.unwrap_or(stencils.len()));
            if known.is_none() {
                let stencil = Stencil::new(&kind.neighbours, &layout)
                    .map_err(|(part, nth, cause)| blame(position, About::Part(part, nth), cause))?;
                others += stencil.len();
                if others > MAX_LISTED / COMMON {
                    return Err(blame(position, About::Whole, too_many_links(MAX_LISTED / COMMON)));
                }
                stencils.push((stencil, position, 0));
            }
        }
        classes.iter().for_each(|class| stencils[stencil_of[class.group()]].2 += 1);
        let links_of =
            |(stencil, _, cells): &(Stencil<_>, _, usize)| stencil.len().saturating_mul(*cells);
        let is_common = |cells: usize| !layout.is_graph() && cells * COMMON >= layout.cells;
        let links = stencils.iter().map(links_of).fold(0, usize::saturating_add);
        let listed = stencils
            .iter()
            .filter(|it| !is_common(it.2))
            .map(links_of)
            .fold(0, usize::saturating_add);
        if links > MAX_LINKS || listed > MAX_LISTED {
            let (group, limit) = (
                stencils.iter().max_by_key(|it| links_of(it)).map_or(0, |it| it.1),
                if links > MAX_LINKS { MAX_LINKS } else { MAX_LISTED },
            );
            return Err(blame(group, About::Part(0, None), too_many_links(limit)));
        }
        let mut common =
            sorted_positions(stencils.len(), &|a, b| stencils[b].2.cmp(&stencils[a].2));
        common.retain(|stencil| is_common(stencils[*stencil].2));
        let mut wiring = Self {
            plan: Arc::clone(plan),
            layout: Arc::new(layout),
            classes,
            stencils: stencils.into_iter().map(|it| it.0).collect(),
            stencil_of,
            common,
            listed_from: Vec::new(),
            listed: Vec::new(),
            inputs: BTreeMap::new(),
            links,
            has_outputs: groups.iter().any(|group| !group.kind.outputs.is_empty()),
        };
        wiring.survey_cells();
        if listed > 0 {
            wiring.list_listeners();
        }
        Ok(wiring)
    }

    /// Finds the odd cells, and those of each input.
    fn survey_cells(&mut self) {
        let mut places = vec![0; self.layout.shape.len()];
        for (cell, class) in self.classes.iter_mut().enumerate() {
            let stencil = &self.stencils[self.stencil_of[class.group()]];
            class.0 |=
                u32::from(!stencil.absolute.is_empty() || !stencil.is_inner(&places, &self.layout));
            for input in &self.plan.groups[class.group()].kind.inputs {
                let cells = self.inputs.entry(input.clone()).or_default();
                cells.extend((cells.last() != Some(&(cell as u32))).then_some(cell as u32));
            }
            for (place, side) in places.iter_mut().zip(&self.layout.shape) {
                *place = if *place + 1 < *side { *place + 1 } else { 0 };
                if *place > 0 {
                    break;
                }
            }
        }
    }

    fn list_listeners(&mut self) {
        let for_each_link = |visit: &mut dyn FnMut(usize, u32)| {
            let mut scratch = Scratch::default();
            for (cell, class) in self.classes.iter().enumerate() {
                if !self.common.contains(&self.stencil_of[class.group()]) {
                    self.links_of(cell, &mut scratch)
                        .iter()
                        .for_each(|link| visit(link.from(cell), cell as u32));
                }
            }
        };
        let (mut ends, mut total) = (vec![0_u32; self.classes.len() + 1], 0);
        for_each_link(&mut |teller, _| ends[teller] += 1);
        for end in &mut ends {
            total += *end;
            *end = total;
        }
        let mut listed = vec![0; total as usize];
        for_each_link(&mut |teller, listener| {
            ends[teller] -= 1;
            listed[ends[teller] as usize] = listener;
        });
        (self.listed_from, self.listed) = (ends, listed);
    }

    #[inline]
    pub fn group(&self, cell: usize) -> &Group<C> {
        &self.plan.groups[self.classes[cell].group()]
    }

    /// The neighbours of a cell.
    #[inline]
    pub fn links_of<'a>(
        &'a self,
        cell: usize,
        scratch: &'a mut Scratch<C::Vicinity>,
    ) -> &'a [Link<C::Vicinity>] {
        let class = self.classes[cell];
        let stencil = self.traits(class.group()).1;
        if class.is_odd() { stencil.links(cell, &self.layout, scratch) } else { &stencil.inner }
    }

    /// What the cells of a group have in common.
    #[inline]
    pub fn traits(&self, group: usize) -> (&Kind<C>, &Stencil<C::Vicinity>) {
        (&self.plan.groups[group].kind, &self.stencils[self.stencil_of[group]])
    }

    /// The position of the commonest stencil, and its inner links.
    pub fn commonest(&self) -> Option<(usize, &[Link<C::Vicinity>])> {
        self.common.first().map(|stencil| (*stencil, &self.stencils[*stencil].inner[..]))
    }

    /// Visits each cell that hears `teller`, at least once.
    #[inline]
    pub fn for_each_listener(
        &self,
        teller: usize,
        places: &mut Vec<usize>,
        mut visit: impl FnMut(usize),
    ) {
        if let Some(&[start, end]) = self.listed_from.get(teller..teller + 2) {
            self.listed[start as usize..end as usize].iter().for_each(|cell| visit(*cell as usize));
        }
        places.clear();
        places.extend(self.layout.places(teller));
        for &position in &self.common {
            let stencil = &self.stencils[position];
            let mut offer = |cell: usize| {
                if self.stencil_of[self.classes[cell].group()] == position {
                    visit(cell);
                }
            };
            if stencil.names(teller) {
                (0..self.classes.len()).for_each(offer);
            } else if stencil.is_inner(places, &self.layout) {
                stencil
                    .inner
                    .iter()
                    .for_each(|link| offer(teller.wrapping_add_signed(-link.delta as isize)));
            } else {
                stencil.around(places, -1, &self.layout).for_each(|(cell, _)| offer(cell));
            }
        }
    }

    /// The cells that a message is for.
    pub fn addressees(&self, address: &Address) -> Result<Vec<u32>, String> {
        match address {
            Address::Named(name) if self.inputs.contains_key(name) => Ok(self.inputs[name].clone()),
            Address::Named(name) if !self.layout.is_graph() => {
                Err(unknown_name("input", name, self.inputs.keys().map(String::as_str)))
            }
            _ => self.layout.find(address).map(|cell| vec![cell as u32]),
        }
    }
}

fn too_many_links(limit: usize) -> String {
    format!("the cells have more than {limit} neighbours in all; use a smaller range or grid")
}
