//! Frames of a space over a run, in bounded memory.

use std::sync::Arc;

use devs_core::{Fields, ModelId, ModelView};

use super::figures::{Figures, Plane};
use super::layout::Layout;
use super::mosaic::Mosaic;
use super::view::with_space;

/// The most links of a graph that are drawn, and the most cells of such a graph.
const MAX_LINKS: usize = 10_000;
const MAX_NODES: usize = 1_000;

/// How much a film may hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    pub pixels: usize,
    pub frames: usize,
    pub bytes: usize,
}

/// An instant: its exact text, and its seconds.
pub(crate) type Instant = (String, f64);

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub at: Instant,
    /// Each variable at each pixel, as deflated `f32`s. A variable that has not changed shares them.
    pub pictures: Vec<Arc<[u8]>>,
    /// Each variable's sum over all cells, or its count for each label.
    pub totals: Vec<Vec<f64>>,
}

/// Follows one space. When it is full it drops frames, and from then on takes fewer.
#[derive(Clone, Debug)]
pub(crate) struct Film {
    pub model: ModelId,
    pub path: String,
    pub layout: Arc<Layout>,
    pub mosaic: Mosaic,
    /// Who hears whom, in a graph that is small enough to draw.
    pub links: Option<Vec<(usize, usize)>>,
    /// The present states, and when they came about.
    pub figures: Figures,
    present: Instant,
    is_taken: bool,
    pub frames: Vec<Frame>,
    /// The least and greatest of each variable, in any frame.
    pub ranges: Vec<(f64, f64)>,
    /// The variable that is shown first: the one asked for, or else the first to change.
    pub lead: Option<usize>,
    /// Whether it keeps pictures of that variable alone.
    pub keeps_only_lead: bool,
    /// Whether it has missed any instant at which cells changed.
    pub is_thinned: bool,
    budget: Budget,
    /// The least seconds between frames.
    gap: f64,
}

impl Film {
    /// Starts one at `now`, if the model is a space.
    pub fn of<T>(model: &ModelView<'_, T>, now: &Instant, budget: Budget) -> Option<Self> {
        let mut film = None;
        with_space(model.variables, &mut |space| {
            let (layout, mut figures) =
                (Arc::clone(space.layout()), Figures::new(space.layout().cells));
            space.read(true, &mut figures);
            let links = (0..layout.cells).flat_map(|cell| {
                space.neighbours(cell).into_iter().map(move |other| (other, cell))
            });
            let links = (layout.is_graph() && layout.cells <= MAX_NODES)
                .then(|| links.filter(|link| link.0 != link.1).take(MAX_LINKS + 1));
            film = Some(Self {
                model: model.id,
                path: model.path.to_string(),
                mosaic: Mosaic::new(&layout, budget.pixels),
                links: links.map(Vec::from_iter).filter(|links| links.len() <= MAX_LINKS),
                layout,
                figures,
                present: now.clone(),
                is_taken: false,
                frames: Vec::new(),
                ranges: Vec::new(),
                lead: None,
                keeps_only_lead: false,
                is_thinned: false,
                budget,
                gap: 0.0,
            });
        });
        film
    }

    /// Takes in a transition of the space. Unless it `is_wanted`, the film starts after it.
    pub fn follow(&mut self, now: Instant, is_wanted: bool, variables: &dyn Fields) {
        with_space(variables, &mut |space| {
            if space.changed() == 0 {
                return;
            }
            // The first frame is of the first states, even if they change at once.
            if is_wanted && (now.1 > self.present.1 || self.frames.is_empty()) {
                match self.frames.last() {
                    Some(last) if self.present.1 - last.at.1 < self.gap => self.is_thinned = true,
                    _ => self.take_frame(),
                }
            }
            space.read(false, &mut self.figures);
            self.lead = self.lead.or(self
                .figures
                .planes
                .iter()
                .position(|plane| plane.is_dirty)
                .filter(|_| is_wanted));
            (self.present, self.is_taken) = (now.clone(), false);
        });
    }

    /// The film with a last frame of the present.
    pub fn closed(mut self) -> Self {
        if !self.is_taken {
            self.take_frame();
        }
        self
    }

    fn take_frame(&mut self) {
        let (mut pictures, mut totals) = (Vec::new(), Vec::new());
        self.ranges.resize(self.figures.planes.len(), (f64::INFINITY, f64::NEG_INFINITY));
        for (position, plane) in self.figures.planes.iter_mut().enumerate() {
            let last = self.frames.last().filter(|last| position < last.pictures.len());
            let is_left_out =
                self.keeps_only_lead && self.lead.is_some_and(|lead| lead != position);
            let (picture, total) = match (last, std::mem::take(&mut plane.is_dirty)) {
                _ if is_left_out => (Arc::default(), Vec::new()),
                (Some(last), false) => {
                    (Arc::clone(&last.pictures[position]), last.totals[position].clone())
                }
                _ => {
                    (self.mosaic.picture(&plane.values), sum_up(plane, &mut self.ranges[position]))
                }
            };
            pictures.push(picture);
            totals.push(total);
        }
        self.frames.push(Frame { at: self.present.clone(), pictures, totals });
        self.is_taken = true;
        while self.frames.len() > 2
            && (self.frames.len() > self.budget.frames || self.bytes() > self.budget.bytes)
        {
            self.thin();
        }
    }

    fn bytes(&self) -> usize {
        let earlier = [None].into_iter().chain(self.frames.iter().map(Some));
        let pairs = self.frames.iter().zip(earlier).flat_map(|(frame, earlier)| {
            let is_shared = move |at: usize, picture| {
                earlier
                    .and_then(|it| it.pictures.get(at))
                    .is_some_and(|it| Arc::ptr_eq(it, picture))
            };
            frame.pictures.iter().enumerate().filter(move |(at, picture)| !is_shared(*at, picture))
        });
        pairs.map(|(_, picture)| picture.len()).sum()
    }

    /// Drops about half of the frames, but neither the first nor the last.
    fn thin(&mut self) {
        let (count, span) = (self.frames.len(), self.present.1 - self.frames[0].at.1);
        self.gap = (1.9 * span / (count - 1) as f64).max(1.5 * self.gap).max(f64::MIN_POSITIVE);
        let (mut next, mut position) = (f64::NEG_INFINITY, 0);
        self.frames.retain(|frame| {
            position += 1;
            let stays = frame.at.1 > next || position == count;
            next = if stays { frame.at.1 + self.gap } else { next };
            stays
        });
        self.is_thinned = true;
    }
}

/// The totals of a variable. Widens its `range` too.
fn sum_up(plane: &Plane, range: &mut (f64, f64)) -> Vec<f64> {
    let mut totals = vec![0.0; plane.labels.len().max(1)];
    for &value in plane.values.iter().filter(|value| value.is_finite()) {
        *range = (
            if value < range.0 { value } else { range.0 },
            if value > range.1 { value } else { range.1 },
        );
        if plane.labels.is_empty() {
            totals[0] += value;
        } else if let Some(count) = totals.get_mut(value as usize) {
            *count += 1.0;
        }
    }
    totals
}
