//! What `run!` makes of each model.

use std::marker::PhantomData;

use devs_core::__private::read::reader;
use devs_core::{Model, SimTime, Time};

use super::args::Args;
use super::erased::ModelType;
use super::error::RunError;
use super::facts::Facts;
use super::plan::Plan;
use super::shim::{Codec, Shim};
use super::{experiment, pictures, single};
use crate::diagram::unconnected_ports;
use crate::settings::{Shown, params_from};
use crate::simulate::Ending;

pub(super) type Outcome = Result<Ending, RunError>;
type Command<'m> = dyn Fn(&Facts, &Args) -> Outcome + Sync + 'm;

pub(super) const HOW_TO_VERIFY: &str = "give devs-lab the feature `verify`, give the models \
    `#[derive(Clone)]`, and put `verify` last after the model in `run!`";

/// One model of a program.
pub struct Entry<'m> {
    /// Empty for a program that has no subcommands.
    pub(super) name: &'static str,
    pub(super) facts: Facts,
    pub(super) run: Box<Command<'m>>,
    pub(super) search: Option<fn(&Facts, &Args) -> Outcome>,
}

impl<'m> Entry<'m> {
    /// The arguments come from a [`Probe`].
    pub fn new<M: Model + 'm>(
        name: &'static str,
        codec: Option<Codec<M>>,
        Runner(run): Runner<M::Time>,
    ) -> Self {
        let facts = Facts {
            info: M::INFO,
            until: None,
            can_save: codec.is_some(),
            can_verify: false,
            unconnected_ports: unconnected_ports::<M>,
            defaults: M::__defaults,
            reader: reader::<M>(),
            show_params: |settings, show| {
                let params = &params_from::<M>(settings)?;
                show(&Shown { top: reader::<M>(), params, settings });
                Ok(())
            },
        };
        let model = Shim(codec);
        Self {
            name,
            facts,
            run: Box::new(move |facts, args| run(&model, facts, args)),
            search: None,
        }
    }

    /// Compiles the search for its model.
    #[cfg(feature = "verify")]
    #[must_use]
    pub fn verify<M: super::verify::CanBeSearched>(mut self) -> Self {
        (self.search, self.facts.can_verify) = (Some(M::SEARCH.0), true);
        self
    }

    /// Sets the default of `--until`, from the source of a string or a time literal.
    #[must_use]
    pub fn until(mut self, until: &'static str) -> Self {
        self.facts.until = Some(until.trim_start_matches('r').trim_matches(['"', '#']));
        self
    }
}

/// All that a command does, for the models of one time type.
pub struct Runner<T>(fn(&dyn ModelType<T>, &Facts, &Args) -> Outcome);

fn run<T: SimTime>(model: &dyn ModelType<T>, facts: &Facts, args: &Args) -> Outcome {
    let plan = Plan::new(facts, args)?;
    pictures::describe(facts, args)?;
    if args.needs_no_run() {
        Ok(Ending::Complete)
    } else if args.is_experiment() {
        experiment::run(model, &plan)
    } else {
        single::run(model, &plan)
    }
}

/// Is not generic, so it is compiled with this crate, and not again after each edit of a model.
#[inline(never)]
fn run_exact(model: &dyn ModelType<Time>, facts: &Facts, args: &Args) -> Outcome {
    run(model, facts, args)
}

/// Finds out what `M` can do: on `&&Probe`, method lookup comes to [`AnyModel`] last.
pub struct Probe<M>(pub PhantomData<M>);

/// The choices that suit every model.
pub trait AnyModel<M: Model> {
    /// There is no way to save it.
    fn codec(&self) -> Option<Codec<M>> {
        None
    }

    /// A runner that is compiled with the model.
    fn runner(&self) -> Runner<M::Time> {
        Runner(run)
    }
}

impl<M: Model> AnyModel<M> for Probe<M> {}

/// The choice for a model that counts in [`Time`].
pub trait HasExactTime {
    /// The runner that is compiled already.
    fn runner(&self) -> Runner<Time> {
        Runner(run_exact)
    }
}

impl<M: Model<Time = Time>> HasExactTime for &Probe<M> {}

/// The choice for a model that serde can write and read.
pub trait CanSave<M: Model> {
    /// The way to save it.
    fn codec(&self) -> Option<Codec<M>>;
}

#[cfg(feature = "serde")]
impl<M> CanSave<M> for &Probe<M>
where
    M: Model + serde::Serialize + serde::de::DeserializeOwned,
    M::Time: serde::Serialize + serde::de::DeserializeOwned,
{
    fn codec(&self) -> Option<Codec<M>> {
        use super::erased::Notes;
        use crate::snapshot;
        Some(Codec {
            encode: |simulator, Notes { settings, inputs_taken }| {
                let notes = snapshot::Notes::new(settings.as_deref(), inputs_taken);
                snapshot::encode(simulator, &notes).map_err(|why| why.to_string())
            },
            restore: |path, is_strict| {
                let (mut simulator, notes) =
                    snapshot::restore_with_notes(path).map_err(RunError::failed)?;
                if is_strict {
                    simulator.make_strict();
                }
                let (settings, inputs_taken) = (notes.settings(), notes.inputs_taken);
                Ok((simulator, Notes { settings, inputs_taken }))
            },
        })
    }
}
