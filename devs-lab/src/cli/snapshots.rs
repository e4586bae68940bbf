//! `--save` and `--restore`.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};

use devs_core::{Config, Mode, SimTime};

use super::erased::{Built, ModelType, Notes, Simulation};
use super::error::RunError;
use super::facts::Show;
use super::plan::Plan;
use crate::settings::{Param, Setting};
use crate::support::{Replacement, excerpt, in_units};

/// The snapshots of one run.
pub(super) struct Snapshots<T> {
    target: Option<(PathBuf, Replacement)>,
    notes: Notes,
    restored_at: Option<T>,
}

impl<T: SimTime> Snapshots<T> {
    /// Fails now, and not after the run, if that cannot be saved.
    pub fn open(Plan { args, facts, settings, .. }: &Plan<T>) -> Result<Self, RunError> {
        if (args.has("save") || args.has("restore")) && !facts.can_save {
            return Err(if cfg!(feature = "serde") {
                RunError::Failed(format!(
                    "`{}` cannot be saved or restored; put `#[derive(Serialize, Deserialize)]` on \
                     it and on every model inside it",
                    facts.info.name
                ))
            } else {
                RunError::Usage("--save and --restore need the feature `serde` of devs-lab".into())
            });
        }
        let target = args.file("save").map(|path| match Replacement::create(path) {
            Ok(file) => Ok((path.to_owned(), file)),
            Err(error) => Err(unsaved(path, &error)),
        });
        let notes = Notes { settings: Some(settings.clone()), inputs_taken: false };
        Ok(Self { target: target.transpose()?, notes, restored_at: None })
    }

    /// The restored run, if one is asked for. Shows its parameters, if the file tells them.
    pub fn restore<'m>(
        &mut self,
        model: &'m dyn ModelType<T>,
        plan: &Plan<T>,
        show: Show<'_>,
    ) -> Result<Option<Built<'m, T>>, RunError> {
        let Some(path) = plan.args.file("restore") else { return Ok(None) };
        let (simulation, mut notes) = model.restore(path, plan.args.has("strict"))?;
        // Older files hold numbers as they were typed.
        for saved in notes.settings.iter_mut().flatten().filter(|it| it.file.is_none()) {
            let param = Param::find(plan.facts.reader, &saved.name).ok();
            if let Some(plain) = param.and_then(|param| param.setting(&saved.text).ok()) {
                *saved = plain;
            }
        }
        refuse_other_parameters(plan, notes.settings.as_deref())
            .and_then(|()| refuse_other_flags(plan, &simulation.config(), simulation.now()))
            .map_err(RunError::Failed)?;
        if let Some(settings) = &notes.settings {
            let _may_have_changed_since = (plan.facts.show_params)(settings, show);
        }
        (self.notes, self.restored_at) = (notes, Some(simulation.now()));
        Ok(Some(simulation))
    }

    /// Whether inputs dated `at` belong to the part of the run that was restored.
    pub fn has_passed(&self, at: T) -> bool {
        self.restored_at.is_some_and(|now| at < now || at == now && self.notes.inputs_taken)
    }

    /// Saves the run, if that was asked for.
    pub fn save(mut self, simulation: &dyn Simulation<T>) -> Result<(), RunError> {
        let now = simulation.now();
        self.notes.inputs_taken = simulation.last_input() == Some(now) || self.has_passed(now);
        let Some((path, mut file)) = self.target else { return Ok(()) };
        let bytes = simulation.encode(self.notes).map_err(|reason| unsaved(&path, &reason))?;
        file.write_all(&bytes).and_then(|()| file.commit()).map_err(|error| unsaved(&path, &error))
    }
}

fn unsaved(path: &Path, reason: &dyn Display) -> RunError {
    RunError::Failed(format!("cannot save `{}`: {reason}", path.display()))
}

fn conflict(given: &str, kept: &str) -> Result<(), String> {
    Err(format!(
        "`{given}` is not what the run was saved with, and a restored run keeps its own {kept}"
    ))
}

/// Lets the command that saved a run be repeated with `--restore`, in any spelling.
fn refuse_other_parameters<T>(plan: &Plan<T>, saved: Option<&[Setting]>) -> Result<(), String> {
    for new @ Setting { name, text, .. } in &plan.settings {
        let saved = saved.ok_or(
            "a restored run keeps its own parameters, and this snapshot does not list them",
        )?;
        let kept = match saved.iter().rfind(|old| old.name == *name) {
            Some(old) if old.text == *text => continue,
            Some(old) => plan.facts.value_of(name, &old.text),
            None => plan.facts.value(name, saved),
        };
        if kept.is_none() || kept != plan.facts.value_of(name, text) {
            return conflict(&format!("{name}={}", excerpt(new.label())), "parameters");
        }
    }
    Ok(())
}

fn refuse_other_flags<T: SimTime>(plan: &Plan<T>, saved: &Config<T>, now: T) -> Result<(), String> {
    let Config { seed, start, warm_up, cascade_limit, .. } = plan.config;
    let shown = |time: Option<T>| format!(" {}", in_units(&time.unwrap_or(start)));
    let limit = format!(" {}", cascade_limit.unwrap_or(0));
    for (flag, is_same, value, kept) in [
        ("seed", seed == saved.seed, format!(" {seed}"), "random streams"),
        ("start", start == saved.start, shown(Some(start)), "start"),
        ("warm-up", warm_up == saved.warm_up, shown(warm_up), "warm-up"),
        ("cascade-limit", cascade_limit == saved.cascade_limit, limit, "limit"),
        ("classic", saved.mode == Mode::Classic, String::new(), "mode"),
    ] {
        if plan.args.has(flag) && !is_same {
            return conflict(&format!("--{flag}{value}"), kept);
        }
    }
    if plan.end < now {
        let (end, now) = (in_units(&plan.end), in_units(&now));
        return Err(format!(
            "the run would end at {end}, but it was saved at {now}; give a later `--until`"
        ));
    }
    Ok(())
}
