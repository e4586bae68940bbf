//! The HTML of a report.

use std::path::Path;

use devs_core::info::FieldInfo;
use devs_core::{Fields, SimTime, Time};

use super::census::TypeCounts;
use super::data;
use super::lanes::{MAX_LANES, MAX_VARIABLES};
use super::log::MAX_MEGABYTES;
use super::recorder::LeftOut;
use super::values::{Row, counted, grouped, rounded_rows};
use super::{Recorder, ReportError, shell};
use crate::diagram::labels::summary;
use crate::diagram::svg;
use crate::support::{as_html, in_units, replace_file};

const STYLE: &str = include_str!("assets/report.css");
const REPLAY: &str = include_str!("assets/replay.html");
/// One module, in which each file uses those before it.
const SCRIPT: &str = concat!(
    include_str!("assets/run.js"),
    include_str!("assets/view.js"),
    include_str!("assets/timeline.js"),
    include_str!("assets/plots.js"),
    include_str!("assets/stepper.js"),
);

/// The page about a run; [`Recorder::report`] starts one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report<'a, T = Time> {
    recorder: &'a Recorder<T>,
    now: T,
    stats: Vec<Row>,
    notices: Vec<String>,
}

impl<T: SimTime> Recorder<T> {
    /// The report of the run so far, which has reached the time `now`.
    pub fn report(&self, now: T) -> Report<'_, T> {
        Report { recorder: self, now, stats: Vec::new(), notices: Vec::new() }
    }
}

impl<T: SimTime> Report<'_, T> {
    /// Shows these statistics, with floats rounded to six digits.
    pub fn stats(mut self, stats: &dyn Fields) -> Self {
        self.stats = rounded_rows(stats);
        self
    }

    /// Puts a text at the top of the page: the error that ended the run, say.
    pub fn notice(mut self, text: impl Into<String>) -> Self {
        self.notices.push(text.into());
        self
    }

    /// Writes the page to a file.
    ///
    /// # Errors
    /// If the file cannot be written. An older file then stays as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), ReportError> {
        let path = path.as_ref();
        replace_file(path, self.to_html().as_bytes())
            .map_err(|cause| ReportError::Write { path: path.to_owned(), cause })
    }

    /// The whole page.
    #[must_use]
    pub fn to_html(&self) -> String {
        let Recorder { census, options, .. } = self.recorder;
        let top = census.types[0].info;
        let mut body = format!(
            "<header><h1>{}</h1><p>{}</p><p class=\"muted\" id=\"facts\">{}</p></header>\n",
            as_html(top.name),
            as_html(&summary(top.doc)),
            as_html(&self.facts())
        );
        for notice in self.notices.iter().chain(&self.omissions()) {
            body += &format!("<p class=\"notice\">{}</p>\n", as_html(notice));
        }
        body += &format!(
            "<div class=\"columns\">{}{}</div>\n",
            results("Parameters", &options.params, top.params),
            results("Statistics", &self.stats, top.stats)
        );
        #[cfg(feature = "cells")]
        body.push_str(&self.recorder.players.html());
        body += REPLAY;
        body.extend(census.types.iter().enumerate().map(type_section));
        body.extend([
            "<script type=\"application/json\" id=\"run\">",
            &data::write(self.recorder, self.now),
            "</script>\n<script type=\"module\">\n",
            SCRIPT,
            "</script>\n",
        ]);
        shell::page(&format!("{}: report", top.name), &[svg::STYLE, STYLE].concat(), &body)
    }

    fn facts(&self) -> String {
        let Recorder { config, census, start, log, left_out, undelivered, .. } = self.recorder;
        let events = log.events as u64 + left_out.without_lane + left_out.early + left_out.late;
        let mut facts = format!("{} to {}", in_units(start), in_units(&self.now));
        if let Some(end) = config.warm_up {
            facts += &format!(" · warm-up until {}", in_units(&end));
        }
        facts += &format!(" · {:?} DEVS · seed {}", config.mode, config.seed);
        if config.replication > 0 {
            facts += &format!(" · replication {}", config.replication);
        }
        let (models, events) =
            (counted(census.atomics(), "atomic model"), counted(events, "event"));
        facts += &format!(" · {models} · {events}");
        if *undelivered > 0 {
            facts += &format!(" · {} undelivered", counted(*undelivered, "message"));
        }
        let (mut edges, mut taken) = (0, 0);
        for counts in &census.types {
            edges += counts.edges.len() as u64;
            taken += counts.edges.iter().filter(|count| **count > 0).count();
        }
        if edges > 0 {
            facts += &format!(" · {taken} of {} taken", counted(edges, "edge"));
        }
        facts
    }

    /// Says what the timeline leaves out.
    fn omissions(&self) -> Vec<String> {
        let Recorder { census, lanes, options, log, left_out, .. } = self.recorder;
        let LeftOut { without_lane, early, late, full_at } = *left_out;
        let atomic = lanes.iter().filter(|lane| census.types[lane.kind].info.coupled().is_none());
        let (followed, all) = (atomic.count() as u64, census.atomics());
        let mut gaps = Vec::new();
        if followed < all || without_lane > 0 {
            let limit = format!(" (it has room for {MAX_LANES} lanes)");
            gaps.push(format!(
                "It follows {followed} of {}{}, and leaves out {} of the others.",
                counted(all, "atomic model"),
                if lanes.len() == MAX_LANES { &limit } else { "" },
                counted(without_lane, "event")
            ));
        }
        if let Some(start) = options.starting_at.filter(|_| early > 0) {
            let start = in_units(&start);
            gaps.push(format!("It leaves out {} before {start}.", counted(early, "event")));
        }
        if let Some(time) = full_at {
            let limit = if log.events < options.max_events {
                format!("{MAX_MEGABYTES} MB")
            } else {
                counted(log.events as u64, "event")
            };
            let (time, rest) = (in_units(&time), counted(late, "later event"));
            gaps.push(format!("It reached its limit of {limit} at {time}, and leaves out {rest}."));
        }
        if lanes.iter().any(|lane| lane.has_more_variables) {
            gaps.push(format!("It keeps only the first {MAX_VARIABLES} variables of a model."));
        }
        let whole = "Statistics and edge counts cover every model and the whole run.";
        let notice = format!("The timeline is not complete. {} {whole}", gaps.join(" "));
        if gaps.is_empty() { Vec::new() } else { vec![notice] }
    }
}

/// A card of values, each with the doc comment of its field.
fn results(heading: &str, rows: &[Row], fields: &[FieldInfo]) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let mut rows = rows.iter().map(|[name, value]| {
        let field = fields.iter().find(|field| name.split('.').next() == Some(field.name));
        vec![name.clone(), value.clone(), field.map_or(String::new(), |field| summary(field.doc))]
    });
    let (id, table) = (heading.to_lowercase(), shell::table(&[], &mut rows));
    format!("<section class=\"card results\" id=\"{id}\"><h2>{heading}</h2>{table}</section>\n")
}

/// The diagram of a model type, and what its models did with each edge.
fn type_section((position, counts): (usize, &TypeCounts)) -> String {
    let TypeCounts { info, models, edges, ignored } = counts;
    let mut tally = String::new();
    if let Some(diagram) = info.diagram().filter(|diagram| !diagram.edges.is_empty()) {
        tally +=
            "<table class=\"edges\"><thead><tr><th>taken</th><th>edge</th></tr></thead><tbody>";
        for (edge, &count) in diagram.edges.iter().zip(edges) {
            let (class, count) = match count {
                0 => (" class=\"never\"", "never".to_owned()),
                _ => ("", grouped(count)),
            };
            tally += &format!("<tr{class}><td>{count}</td><td>{}</td></tr>\n", as_html(edge.text));
        }
        tally += "</tbody></table>";
    }
    for (port, &count) in info.inputs.iter().zip(ignored).filter(|(_, count)| **count > 0) {
        let (messages, port) = (counted(count, "message"), as_html(port.name));
        tally += &format!("<p class=\"muted\">Ignored: {messages} on <code>{port}</code>.</p>");
    }
    format!(
        "<section class=\"card type\" id=\"type-{position}\"><h3>{} <span class=\"muted\">{}</span>\
         </h3><figure>{}</figure><div>{tally}</div></section>\n",
        as_html(info.name),
        counted(*models, "model"),
        svg::inline(info)
    )
}
