//! The part of a report that plays its spaces.

use std::collections::HashMap;
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use devs_core::{Fields, ModelId, ModelView, SimTime};
use serde_json::{Value as Json, json};

use super::film::{Budget, Film};
use super::frames::instant;
use super::mosaic::{RAMP, SWATCHES};
use crate::support::{as_html, is_space};

const MAX_SPACES: usize = 4;
const BUDGET: Budget = Budget { pixels: 1 << 16, frames: 240, bytes: 8 << 20 };
const MARKUP: &str = include_str!("assets/player.html");
const STYLE: &str = include_str!("assets/player.css");
const SCRIPT: &str = concat!(include_str!("assets/graph.js"), include_str!("assets/player.js"));

/// The films of the first few spaces of a run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Players {
    films: Vec<Film>,
    left_out: usize,
}

impl Players {
    pub fn consider<T: SimTime>(&mut self, model: &ModelView<'_, T>, now: T) {
        let is_space = is_space(model.info);
        if is_space && self.films.len() < MAX_SPACES {
            self.films.extend(Film::of(model, &instant(now), BUDGET));
        } else {
            self.left_out += usize::from(is_space);
        }
    }

    pub fn follow(
        &mut self,
        model: ModelId,
        time: impl SimTime,
        is_wanted: bool,
        variables: &dyn Fields,
    ) {
        if let Some(film) = self.films.iter_mut().find(|film| film.model == model) {
            film.follow(instant(time), is_wanted, variables);
        }
    }

    /// Nothing, if there is no space.
    pub fn html(&self) -> String {
        if self.films.is_empty() {
            return String::new();
        }
        let mut html = format!("<style>\n{STYLE}</style>\n");
        for film in &self.films {
            let data = data(&film.clone().closed()).to_string().replace('<', "\\u003c");
            html += &format!(
                "<section class=\"card space\"><h2>Cells <span>{}</span></h2>{MARKUP}\
                 <script type=\"application/json\">{data}</script></section>\n",
                as_html(&film.path)
            );
        }
        if self.left_out > 0 {
            html += &format!(
                "<p class=\"notice\">It plays the first {MAX_SPACES} spaces, and leaves out {}.</p>\n",
                self.left_out
            );
        }
        html + "<script type=\"module\">\n" + SCRIPT + "</script>\n"
    }
}

/// What `assets/player.js` reads.
fn data(film: &Film) -> Json {
    let (mut pictures, mut known) = (Vec::new(), HashMap::new());
    let frames = film.frames.iter().map(|frame| {
        let own = frame.pictures.iter().map(|picture| {
            *known.entry(Arc::as_ptr(picture)).or_insert_with(|| {
                pictures.push(BASE64_STANDARD.encode(picture));
                pictures.len() - 1
            })
        });
        json!({ "time": frame.at.0, "seconds": frame.at.1, "pictures": Vec::from_iter(own), "totals": frame.totals })
    });
    let frames = Vec::from_iter(frames);
    let variables = film.figures.planes.iter().zip(&film.ranges);
    let variables = variables.map(|(plane, (low, high))| json!({ "name": plane.name, "labels": plane.labels, "low": low, "high": high }));
    let Film { layout, mosaic, .. } = film;
    let shown_names = if mosaic.stride == 1 { &layout.names[..] } else { &[] };
    json!({
        "shape": layout.shape, "origin": layout.origin, "names": shown_names, "isGraph": layout.is_graph(), "links": film.links,
        "width": mosaic.width, "height": mosaic.height, "stride": mosaic.stride, "cells": BASE64_STANDARD.encode(mosaic.cells()),
        "variables": Vec::from_iter(variables), "lead": film.lead.unwrap_or(0), "frames": frames, "pictures": pictures,
        "isThinned": film.is_thinned, "isCut": film.figures.is_cut, "ramp": RAMP, "swatches": SWATCHES,
    })
}
