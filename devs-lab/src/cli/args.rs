//! The flags that were given, by their names without the dashes.

use std::path::{Path, PathBuf};

use clap::ArgMatches;
use clap::parser::ValueSource;

/// The flags that make an experiment.
pub(super) const EXPERIMENT: [&str; 3] = ["replications", "sweep", "results"];

pub(super) struct Args(pub ArgMatches);

impl Args {
    pub fn has(&self, flag: &str) -> bool {
        self.0.value_source(flag) == Some(ValueSource::CommandLine)
    }

    /// The values of a flag, of the type that `flags` gives it.
    pub fn all<V: Clone + Send + Sync + 'static>(
        &self,
        flag: &str,
    ) -> impl Iterator<Item = &V> + use<'_, V> {
        self.0.get_many(flag).into_iter().flatten()
    }

    pub fn text(&self, flag: &str) -> Option<&str> {
        self.all::<String>(flag).next().map(String::as_str)
    }

    pub fn count(&self, flag: &str) -> Option<u64> {
        self.all(flag).next().copied()
    }

    pub fn files(&self, flag: &str) -> impl Iterator<Item = &Path> + use<'_> {
        self.all(flag).map(PathBuf::as_path)
    }

    pub fn file(&self, flag: &str) -> Option<&Path> {
        self.files(flag).next()
    }

    pub fn is_experiment(&self) -> bool {
        EXPERIMENT.iter().any(|flag| self.has(flag))
    }

    /// Whether the flags ask only about the model's structure, which takes no run.
    pub fn needs_no_run(&self) -> bool {
        let mut given = self.0.ids().map(clap::Id::as_str).filter(|flag| self.has(flag));
        (self.has("diagram") || self.has("check"))
            && given.all(|flag| ["diagram", "diagram-only", "check", "json"].contains(&flag))
    }

    pub fn traces_to_terminal(&self) -> bool {
        self.files("trace").any(is_standard_stream)
    }

    /// Each `--input`, as its port, if it names one, and its file.
    pub fn input_files(&self) -> impl Iterator<Item = (Option<&str>, &Path)> {
        self.files("input").map(|given| {
            let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
            match given.to_str().and_then(|text| text.split_once('=')) {
                Some((port, file)) if is_name(port) && !given.exists() => {
                    (Some(port), file.as_ref())
                }
                _ => (None, given),
            }
        })
    }
}

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}
