//! Turns models into a command-line program: see [`run!`](crate::run).
//!
//! Only `shim` is compiled for each model. The rest sees a model through the traits of `erased`.

mod args;
mod background;
mod conflicts;
mod defaults;
mod entry;
mod erased;
mod error;
mod experiment;
mod facts;
mod flags;
mod follow;
mod help;
mod inputs;
mod keyboard;
mod live;
mod pictures;
mod plan;
mod points;
mod program;
mod progress;
mod shim;
mod signals;
mod single;
mod snapshots;
mod spaces;
mod summary;
mod sweep;
#[cfg(feature = "verify")]
mod verify;
mod watchers;

pub use entry::{AnyModel, CanSave, Entry, HasExactTime, Probe};
pub use program::main;

/// Runs a model as the command line says, and gives the `ExitCode` for `main`.
///
/// ```no_run
/// use devs_core::{Time, atomic};
///
/// /// Counts its own ticks.
/// #[atomic]
/// #[phase(Run, after = self.period)]
/// #[edge(Run -> Run, / self.ticks += 1)]
/// struct Clock {
///     /// The time between ticks.
///     #[param(default = 1s)]
///     period: Time,
///     #[stat]
///     ticks: u64,
/// }
///
/// fn main() -> std::process::ExitCode {
///     devs_lab::run!(Clock, until = 1min)
/// }
/// ```
///
/// That program takes `--set period=2s`, `--until 1h`, `--json`, `--trace FILE` and the other flags
/// that its `--help` lists. `until` is optional: it is the default of `--until`, for a model that
/// would otherwise never stop. It is a time literal, or a string that `--until` takes.
///
/// `--save` and `--restore` need the feature `serde`, and a model that is `Serialize` and
/// `Deserialize`. Any other model loses only those two flags.
///
/// `--verify` needs the feature `verify`, a model that is `Clone`, and the word `verify` last:
/// `run!(Clock, until = 1min, verify)`. Only then is a search compiled for the model.
///
/// Several models become subcommands:
///
/// ```no_run
/// # #[devs_core::atomic] #[phase(Wait)] struct Clock;
/// # #[devs_core::atomic] #[phase(Wait)] struct Shop;
/// fn main() -> std::process::ExitCode {
///     devs_lab::run!("clock" => Clock, until = "1min", "shop" => Shop)
/// }
/// ```
#[macro_export]
macro_rules! run {
    // `$marker` is never given: an optional word can be passed on only beside a variable.
    (@entry $name:expr, $model:ty, [$($until:literal)?] [$($option:ident)?]) => {{
        #[allow(unused_imports)]
        use $crate::cli::{AnyModel as _, CanSave as _, HasExactTime as _};
        let probe = &&$crate::cli::Probe::<$model>(::core::marker::PhantomData);
        let entry = $crate::cli::Entry::new($name, probe.codec(), probe.runner());
        $(let entry = entry.until(::core::stringify!($until));)?
        $(let entry = $crate::__run_option!($option, entry, $model);)?
        entry
    }};
    ($($name:literal => $model:ty $(, until = $until:literal)? $(, verify $(@$marker:tt)?)?),+ $(,)?) => {
        $crate::cli::main(&[$($crate::run!(@entry $name, $model, [$($until)?] [$(verify $($marker)?)?])),+])
    };
    ($model:ty $(, until = $until:literal)? $(, verify $(@$marker:tt)?)? $(,)?) => {
        $crate::cli::main(&[$crate::run!(@entry "", $model, [$($until)?] [$(verify $($marker)?)?])])
    };
    ($($name:literal =>)? $model:ty, verify, until $($rest:tt)*) => {
        ::core::compile_error!("`verify` goes last: `run!(Model, until = 1h, verify)`")
    };
}

#[cfg(feature = "verify")]
#[doc(hidden)]
#[macro_export]
macro_rules! __run_option {
    (verify, $entry:ident, $model:ty) => {
        $entry.verify::<$model>()
    };
}

#[cfg(not(feature = "verify"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __run_option {
    (verify, $entry:ident, $model:ty) => {
        ::core::compile_error!(
            "a search needs the feature `verify`; in Cargo.toml, add `features = [\"verify\"]` to devs-lab"
        )
    };
}
