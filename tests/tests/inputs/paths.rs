//! The parameters of components, set by their paths.

use devs_core::{Config, Time, atomic, coupled, time};
use devs_lab::experiment::Experiment;
use devs_lab::input::read_params;
use devs_lab::settings::build;

use crate::models::assert_refused;

#[atomic]
#[phase(Working, after = self.life)]
#[phase(Broken)]
#[edge(Working -> Broken)]
#[stat(seconds: f64 = self.life.as_secs_f64())]
pub struct Machine {
    #[param(check = life > 0s)]
    life: Time,
}

coupled! {
    #[stat(seconds: f64 = machines.iter().map(|it| it.seconds).sum())]
    pub struct Hall {
        #[param(default = 2)]
        count: u32,
        #[param(default = 1s)]
        life: Time,
        machines: Vec<Machine> = for _ in 0..count { life },
        annex: Option<Box<Hall>> = if count > 2 { count: 1 },
    }
}

coupled! {
    pub struct Works { halls: [Hall; 2] }
}

/// The life of each machine, in seconds.
fn lives(settings: &[(&str, &str)]) -> Result<Vec<f64>, String> {
    let works = build::<Works>(WorksParams::default(), Config::new(), settings);
    let mut lives = Vec::new();
    works.map_err(|error| error.to_string())?.inspect(|model| {
        lives.extend((model.info.name == "Machine").then(|| model.next_event.as_secs_f64()));
    });
    Ok(lives)
}

#[test]
fn a_path_sets_all_members_or_one() {
    assert_eq!(lives(&[("halls.machines.life", "5")]).unwrap(), [5.0; 4]);
    assert_eq!(lives(&[("works.halls[*].machines[1].life", "5")]).unwrap(), [1.0, 5.0, 1.0, 5.0]);
    let deep = [("halls[0].count", "3e0"), ("halls.annex.machines.life", "7")];
    assert_eq!(lives(&deep).unwrap(), [1.0, 1.0, 1.0, 7.0, 1.0, 1.0]);
}

#[test]
fn the_narrower_path_wins_in_any_order() {
    let mut settings =
        [("halls[1].machines[0].life", "4"), ("halls[1].machines.life", "3"), ("halls.life", "2")];
    assert_eq!(lives(&settings).unwrap(), [2.0, 2.0, 4.0, 3.0]);
    settings.reverse();
    assert_eq!(lives(&settings).unwrap(), [2.0, 2.0, 4.0, 3.0]);
}

#[test]
fn a_wrong_path_or_value_is_refused() {
    for (path, text, cause) in [
        ("halls.machines.lfie", "1", "did you mean `halls.machines.life`?"),
        ("halls.machine.life", "1", "did you mean `halls.machines.life`?"),
        ("count", "1", "did you mean `halls.count`?"),
        ("halls[2].count", "1", "`halls` has 2 members, from 0"),
        ("halls.machines[2].life", "1", "`halls.machines` has 2 members, from 0"),
        ("halls.annex.count", "1", "there is no `halls.annex`"),
        ("halls.annex[0].count", "1", "`annex` is no group"),
        ("halls[-1].count", "1", "takes an index such as `[0]`"),
        ("halls", "1", "`halls` is a component"),
        ("halls.count.x", "1", "set as a whole"),
        ("halls.count", "many", "bad value `many` for parameter `halls.count` (u32)"),
        ("halls[1].machines.life", "0", "in `works.halls[1].machines[0]`: parameter `life` is 0s"),
    ] {
        let message = lives(&[(path, text)]).unwrap_err();
        assert!(message.contains(cause), "{path}: {message}");
    }
}

#[test]
fn the_top_models_parameters_have_no_room_for_a_components() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "[halls]\ncount = 3").unwrap();
    assert_refused(read_params::<Works>(&file), 2, "`halls.count` belongs to a component");
}

#[test]
fn an_experiment_sets_and_sweeps_paths() {
    let experiment = || Experiment::<Hall>::new(HallParams::default(), time!(1s));
    let swept =
        experiment().sweep_path("machines.life", [2, 3]).set_path("machines[0].life", "1min");
    let estimates = swept.run().unwrap().estimates("seconds").unwrap();
    assert_eq!([estimates[0].mean, estimates[1].mean], [62.0, 63.0]);
    for (path, cause) in [("count", "the top model's"), ("machines[2].life", "has 2 members")] {
        let error = experiment().set_path(path, 1).run().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
