//! Sets the parameters of any model in a network by their paths, as `--set` does.
//!
//! ```
//! use devs_core::{Config, Time, atomic, coupled, time};
//!
//! #[atomic]
//! #[phase(Working, after = self.life)]
//! #[phase(Broken)]
//! #[edge(Working -> Broken)]
//! struct Machine {
//!     #[param(default = 8h)]
//!     life: Time,
//! }
//!
//! coupled! {
//!     struct Shop { machines: [Machine; 4] }
//! }
//!
//! let settings = [("machines.life", "2h"), ("machines[3].life", "30min")];
//! let shop = devs_lab::settings::build::<Shop>(ShopParams::default(), Config::new(), &settings)?;
//! assert_eq!(shop.next_event(), time!(30min));
//! # Ok::<(), devs_lab::settings::Error>(())
//! ```

mod overrides;
mod param;
mod path;
mod shown;
mod top;

use std::fmt;
use std::sync::Arc;

use devs_core::__private::Construction;
use devs_core::__private::read::{Reader, reader};
use devs_core::{Config, Model, SimTime, Simulator, Time};

pub(crate) use overrides::construct;
pub(crate) use param::{bad_value, wanted};
pub(crate) use path::{Named, Param, param_paths};
pub(crate) use shown::Shown;
pub(crate) use top::{ParamError, params_from, shown_param};

/// Builds the model from `params`, with each of `settings`, a path and a text, in place of the
/// value that the parameter would have.
///
/// # Errors
/// If a path names no parameter of a model that exists, or a text is no value of its type. And as
/// [`Simulator::with_config`].
pub fn build<M: Model>(
    params: M::Params,
    config: Config<M::Time>,
    settings: &[(&str, &str)],
) -> Result<Simulator<M>, Error<M::Time>> {
    let settings = Setting::all(reader::<M>(), settings).map_err(Error::Setting)?;
    construct(params, &mut Construction::new(config), &settings, 0)
        .map_err(|ParamError { message, .. }| Error::Setting(message))?
        .map_err(Error::Build)
}

/// Why [`build`] gave no simulator.
#[derive(Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error<T: SimTime = Time> {
    /// A path or a text is wrong.
    #[error("{0}")]
    Setting(String),
    /// The model could not be built, as when a value fails its check.
    #[error(transparent)]
    Build(devs_core::Error<T>),
}

/// The same sentence as `Display`, because this is what `unwrap` and a failing `main` print.
impl<T: SimTime> fmt::Debug for Error<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A parameter, and a text that its type reads.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    /// Its path, as [`Param`] writes it.
    pub name: String,
    pub text: Arc<str>,
    /// What the user wrote, if the text comes from a file: `@rates.csv`.
    pub file: Option<String>,
}

impl Setting {
    /// Checks each path and text. Of two settings of one path, the later counts.
    pub fn all(top: Reader, settings: &[(&str, &str)]) -> Result<Vec<Self>, String> {
        settings.iter().try_fold(Vec::new(), |all, (path, text)| {
            Ok(Param::find(top, path)?.setting(text).map_err(|bad| bad.message)?.added_to(all))
        })
    }

    /// Puts it in place of any other for its path.
    pub fn added_to(self, mut all: Vec<Self>) -> Vec<Self> {
        all.retain(|other| other.name != self.name);
        all.push(self);
        all
    }

    /// Whether it is for a component, and not for the top model.
    pub fn is_inner(&self) -> bool {
        self.name.contains('.')
    }

    /// The text, or the file that stands for it.
    pub fn label(&self) -> &str {
        self.file.as_deref().unwrap_or(&self.text)
    }
}
