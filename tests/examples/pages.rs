//! Writes the reports and diagrams that the tests in `tests/browser` open, into the given folder.

#[path = "../tests/diagrams/models.rs"]
mod drawn;
#[path = "../tests/report/models.rs"]
mod reported;

use std::error::Error;
use std::fs;
use std::path::PathBuf;

use devs_core::stats::Tally;
use devs_core::{Model, atomic, coupled, time};
use devs_examples::ripple::{Ripple, RippleParams, square};
use devs_examples::sir::{Sir, SirParams};
use devs_examples::traffic_light::TrafficLight;
use devs_examples::{abp, buffer, colony, devstone, efp, gpt, life, queue, scatter, tank};
use devs_lab::diagram::Diagram;
use devs_lab::report::ReportOptions;
use reported::{Chat, ChatParams, MARKUP, page};

/// Has only scratch variables.
#[atomic]
#[phase(Quiet, after = 10min)]
#[edge(Quiet -> Quiet, / self.to = (self.to + 3) % 8; self.from = 7 - self.to)]
struct Landing {
    from: u8,
    to: u8,
}

#[atomic]
#[phase(Moving, after = 1h)]
#[edge(Moving -> Moving, / self.load = 2.0 / 3.0 - self.load; self.wait.record(self.load))]
struct Lift {
    #[stat]
    load: f64,
    #[stat]
    wait: Tally,
}

/// Its count falls once, as after a warm-up.
#[atomic]
#[phase(Counting, after = 1h)]
#[edge(Counting -> Counting, / self.hours = (self.hours + 1) % 30)]
struct Meter {
    #[stat]
    hours: u8,
}

coupled! {
    /// What matters in it lies below a large group.
    struct Building {
        landings: [Landing; 12],
        lifts: [Lift; 2],
        meter: Meter,
    }
}

#[atomic]
#[input(news: u32)]
#[output(follow: usize, post: u32, bye)]
#[phase(Reading)]
struct Person;

coupled! {
    /// Has a pool and a table of links.
    #[input(visit)]
    struct Town {
        #[pool]
        people: [Person; 10],
        #[links]
        readers: people -> people,
    }

    self.visit -> people.new;
    people[p].bye -> people.end(p);
    people[p].follow(author) -> readers.add(author, p);
    people[p].post -> people[reader].news for reader in readers.from(p);
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("name the folder to write to")?);
    fs::create_dir_all(&folder)?;
    for info in [
        abp::AlternatingBit::INFO,
        buffer::Buffer::INFO,
        colony::Colony::INFO,
        devstone::Devstone::INFO,
        drawn::Site::INFO,
        efp::Efp::INFO,
        gpt::Gpt::INFO,
        life::Life::INFO,
        queue::QueueSystem::INFO,
        reported::Mixed::INFO,
        scatter::Scatter::INFO,
        tank::Tank::INFO,
        Town::INFO,
        TrafficLight::INFO,
    ] {
        for extension in ["svg", "dot", "mmd"] {
            Diagram::from(info).save(folder.join(info.root_name).with_extension(extension))?;
        }
    }
    let all = ReportOptions::new;
    let chat = |text: &str, idlers| ChatParams { text: text.to_owned(), idlers };
    let town = serde_json::json!({ "cells": {
        "default": { "state": { "level": 0 }, "config": { "modulus": 5 } },
        MARKUP: { "state": { "level": 2 } },
    }});
    let graph = RippleParams { scenario: town.to_string().parse()? };
    for (name, html) in [
        ("sir", page::<Sir>(SirParams::default(), all(), time!(80s))),
        ("graph", page::<Ripple>(graph, all(), time!(3s))),
        ("million", page::<Ripple>(RippleParams { scenario: square(1_000) }, all(), time!(1s))),
        ("light", page::<TrafficLight>(Default::default(), all(), time!(260s))),
        ("empty", page::<TrafficLight>(Default::default(), all(), time!(0s))),
        ("gpt", page::<gpt::Gpt>(Default::default(), all(), time!(100s))),
        ("building", page::<Building>(Default::default(), all(), time!(48h))),
        ("mixed", page::<reported::Mixed>(Default::default(), all(), time!(3s))),
        ("markup", page::<Chat>(chat(MARKUP, 0), all(), time!(3s))),
        ("long", page::<Chat>(chat("hello", 1000), all(), time!(40000.5s))),
    ] {
        fs::write(folder.join(name).with_extension("html"), html)?;
    }
    Ok(())
}
