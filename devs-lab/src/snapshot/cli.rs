//! `--save` and `--restore`.

use std::io::Write;
use std::path::{Path, PathBuf};

use devs_core::{Mode, Model, Simulator};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Error, Notes, Reason};
use crate::support::{Replacement, check_param_name, excerpt, in_units, params_from, shown_param};

#[derive(Clone, Debug, clap::Args)]
#[group(id = "snapshots")]
#[command(next_help_heading = "Snapshots")]
pub(crate) struct Args {
    /// Save the state in which the run ends, also after Ctrl-C
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,

    /// Go on from a saved state, with its parameters and settings
    #[arg(long, value_name = "FILE")]
    pub restore: Option<PathBuf>,
}

/// Why the flags cannot be honoured.
#[derive(Debug, thiserror::Error)]
pub(crate) enum CliError {
    #[error(transparent)]
    File(#[from] Error),

    #[error(
        "`{0}` cannot be saved or restored; put `#[derive(Serialize, Deserialize)]` on it and on \
         every model inside it"
    )]
    OptedOut(&'static str),

    #[error("{0}")]
    UnknownParameter(String),

    #[error("`{0}` is not what the run was saved with, and a restored run keeps its own {1}")]
    Conflict(String, &'static str),

    #[error("a restored run keeps its own parameters, and this snapshot does not list them")]
    UnknownSettings,

    #[error("the run would end at {end}, but it was saved at {now}; give a later `--until`")]
    EndHasPassed { end: String, now: String },
}

type Restored<M> = Result<(Simulator<M>, Notes), Error>;

/// Proof that `M` can be saved and restored, for code that is generic over every model.
pub(crate) struct Codec<M: Model> {
    encode: fn(&Simulator<M>, &Notes) -> Result<Vec<u8>, Reason>,
    restore: fn(&Path) -> Restored<M>,
}

impl<M: Model> Codec<M> {
    pub(crate) fn new() -> Self
    where
        M: Serialize + DeserializeOwned,
        M::Time: Serialize + DeserializeOwned,
    {
        Self { encode: super::encode, restore: super::restore_with_notes }
    }
}

/// What the rest of the command line asks for. `None` and `false` mean that a flag was not given.
pub(crate) struct Asked<'a, T> {
    pub settings: &'a [(String, String)],
    pub seed: Option<u64>,
    pub classic: bool,
    pub strict: bool,
    pub start: Option<T>,
    pub warm_up: Option<T>,
    pub cascade_limit: Option<u64>,
    pub end: T,
}

/// The snapshots of one run.
pub(crate) struct Snapshots<M: Model> {
    codec: Codec<M>,
    source: Option<PathBuf>,
    target: Option<(PathBuf, Replacement)>,
    notes: Notes,
    restored_at: Option<M::Time>,
}

impl Args {
    /// Gives `None` without either flag. Fails now, not after the run, if it cannot be saved.
    pub(crate) fn open<M: Model>(
        &self,
        codec: Option<Codec<M>>,
    ) -> Result<Option<Snapshots<M>>, CliError> {
        if self.save.is_none() && self.restore.is_none() {
            return Ok(None);
        }
        let codec = codec.ok_or(CliError::OptedOut(M::INFO.name))?;
        let target = self.save.as_ref().map(|path| match Replacement::create(path) {
            Ok(file) => Ok((path.clone(), file)),
            Err(error) => Err(Error::saving(path, error.into())),
        });
        let (source, target, notes) = (self.restore.clone(), target.transpose()?, Notes::default());
        Ok(Some(Snapshots { codec, source, target, notes, restored_at: None }))
    }
}

impl<M: Model> Snapshots<M> {
    /// The restored run, or `None` if a new one is to be built from what is `asked`.
    pub(crate) fn begin(
        &mut self,
        asked: &Asked<'_, M::Time>,
    ) -> Result<Option<Simulator<M>>, CliError> {
        let Some(path) = &self.source else {
            self.notes.settings = Some(asked.settings.to_vec());
            return Ok(None);
        };
        let (mut simulator, notes) = (self.codec.restore)(path)?;
        refuse_other_parameters::<M>(asked.settings, notes.settings.as_deref())?;
        refuse_other_settings(asked, &simulator)?;
        if asked.strict {
            simulator.make_strict();
        }
        (self.notes, self.restored_at) = (notes, Some(simulator.now()));
        Ok(Some(simulator))
    }

    /// The settings that the model was built from, if they are known.
    pub(crate) fn settings(&self) -> Option<&[(String, String)]> {
        self.notes.settings.as_deref()
    }

    /// Whether inputs dated `at` belong to the part of the run that was restored.
    pub(crate) fn has_passed(&self, at: M::Time) -> bool {
        self.restored_at.is_some_and(|now| at < now || at == now && self.notes.inputs_taken)
    }

    /// Saves the run, if that was asked for. `last_input` is the time of its last input.
    pub(crate) fn save(
        mut self,
        simulator: &Simulator<M>,
        last_input: Option<M::Time>,
    ) -> Result<(), Error> {
        let now = simulator.now();
        self.notes.inputs_taken = last_input == Some(now) || self.has_passed(now);
        let Some((path, mut file)) = self.target else { return Ok(()) };
        (self.codec.encode)(simulator, &self.notes)
            .and_then(|bytes| Ok(file.write_all(&bytes).and_then(|()| file.commit())?))
            .map_err(|reason| Error::saving(&path, reason))
    }
}

/// Lets the command that saved a run be repeated with `--restore`, and refuses any other setting.
fn refuse_other_parameters<M: Model>(
    asked: &[(String, String)],
    saved: Option<&[(String, String)]>,
) -> Result<(), CliError> {
    for (name, _) in asked {
        check_param_name(M::INFO, name).map_err(CliError::UnknownParameter)?;
        let Some(saved) = saved else { return Err(CliError::UnknownSettings) };
        let [text, old] = [asked, saved].map(|texts| texts.iter().rfind(|(of, _)| of == name));
        let value = |texts: &[_]| shown_param(&params_from::<M>(texts).ok()?, name);
        if let Some(setting) = text.filter(|_| text != old)
            && value(saved).is_none_or(|old| {
                Some(old) != value(&[saved, std::slice::from_ref(setting)].concat())
            })
        {
            let setting = format!("{name}={}", excerpt(&setting.1));
            return Err(CliError::Conflict(setting, "parameters"));
        }
    }
    Ok(())
}

fn refuse_other_settings<M: Model>(
    asked: &Asked<'_, M::Time>,
    simulator: &Simulator<M>,
) -> Result<(), CliError> {
    fn same<T: PartialEq + std::fmt::Display>(
        flag: &str,
        asked: Option<T>,
        saved: Option<T>,
        kept: &'static str,
    ) -> Result<(), CliError> {
        match asked.filter(|asked| Some(asked) != saved.as_ref()) {
            Some(asked) => Err(CliError::Conflict(format!("{flag} {asked}"), kept)),
            None => Ok(()),
        }
    }

    let (saved, now) = (simulator.config(), simulator.now());
    same("--seed", asked.seed, Some(saved.seed), "random streams")?;
    same("--start", asked.start, Some(saved.start), "start")?;
    same("--warm-up", asked.warm_up, saved.warm_up, "warm-up")?;
    same("--cascade-limit", asked.cascade_limit, saved.cascade_limit, "limit")?;
    if asked.classic && saved.mode != Mode::Classic {
        return Err(CliError::Conflict("--classic".to_owned(), "mode"));
    }
    if asked.end < now {
        return Err(CliError::EndHasPassed { end: in_units(&asked.end), now: in_units(&now) });
    }
    Ok(())
}
