//! A path to follow, matched against the models as they go by, so that none need be kept.

use devs_core::Path;
use devs_core::info::ModelInfo;

use super::ReportError;
use crate::support::{excerpt, leads_into_pool, segment_matches, unknown_name};

pub(super) struct Wanted<'a> {
    text: &'a str,
    segments: Vec<&'a str>,
    is_met: bool,
    /// The furthest segment that a model was compared with.
    reached: usize,
    /// The names of those models, each with its highest index.
    offered: Vec<(&'static str, Option<usize>)>,
}

impl<'a> Wanted<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let segments = text.split('.').map(str::trim).collect();
        Self { text, segments, is_met: false, reached: 0, offered: Vec::new() }
    }

    /// Whether it leads to the model at `path`, with or without the top model's name.
    pub(super) fn meets(&mut self, path: &Path<'_>) -> bool {
        let fits = |segment: &str, path: &Path<'_>| segment_matches(segment, path.name, path.index);
        let (depth, mut meets) = (path.depth as usize, false);
        for own in depth.saturating_sub(1)..self.segments.len().min(depth + 1) {
            let around = std::iter::successors(path.parent, |path| path.parent);
            if !self.segments[..own].iter().rev().zip(around).all(|(s, path)| fits(s, path)) {
                continue;
            }
            if own > self.reached {
                (self.reached, self.offered) = (own, Vec::new());
            }
            if own == self.reached {
                self.offered.retain(|(name, _)| *name != path.name);
                self.offered.push((path.name, path.index));
            }
            meets |= own + 1 == self.segments.len() && fits(self.segments[own], path);
        }
        self.is_met |= meets;
        meets
    }

    /// Says where the path went wrong, if it met no model and can meet none later.
    pub(super) fn verdict(&self, top: &'static ModelInfo) -> Result<(), ReportError> {
        let segment = self.segments[self.reached];
        let name = segment.split('[').next().unwrap_or(segment);
        let reason = match self.offered.iter().find(|(known, _)| *known == name) {
            _ if self.is_met || leads_into_pool(self.text, top) => return Ok(()),
            None => unknown_name("component", name, self.offered.iter().map(|(name, _)| *name)),
            Some((_, Some(last))) if self.reached + 1 == self.segments.len() => {
                format!("the members of `{name}` are numbered from 0 to {last}")
            }
            Some(_) => format!("there is nothing inside `{}`", excerpt(segment)),
        };
        Err(ReportError::NoSuchModel { path: excerpt(self.text), reason })
    }
}
