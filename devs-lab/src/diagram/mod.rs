//! Pictures of a model, drawn from its annotations, and a check for unconnected ports.
//!
//! ```no_run
//! # fn draw<Farm: devs_core::Model>() -> Result<(), Box<dyn std::error::Error>> {
//! use devs_lab::diagram::{Diagram, unconnected_ports};
//!
//! Diagram::of::<Farm>().save("farm.svg")?;
//! for port in unconnected_ports::<Farm>() {
//!     println!("{port}");
//! }
//! # Ok(()) }
//! ```

pub(crate) mod catalog;
mod chart;
mod check;
mod dot;
pub(crate) mod labels;
mod layout;
mod lines;
mod mermaid;
pub(crate) mod svg;

use std::io;
use std::path::{Path, PathBuf};

pub(crate) use chart::Pictured;
pub use check::{UnconnectedPort, unconnected_ports};
use devs_core::Model;
use devs_core::info::ModelInfo;

use crate::support::{replace_file, unknown_name};

/// A picture of a model, followed by one of each model type inside it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Diagram {
    /// Never empty.
    pub(crate) models: Vec<Pictured>,
}

/// The language that a diagram is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A finished picture: `.svg`.
    Svg,
    /// For Graphviz: `.dot` or `.gv`.
    Dot,
    /// For Mermaid: `.mmd` or `.mermaid`.
    Mermaid,
}

/// Why a diagram was not saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that it appears in")]
pub enum DiagramError {
    /// The file's extension names no format.
    #[error("cannot tell the diagram format of `{}`; end it in .svg, .dot or .mmd", path.display())]
    #[non_exhaustive]
    Format { path: PathBuf },

    /// No model type has the name that was asked for.
    #[error("{message}")]
    #[non_exhaustive]
    NoSuchModel { message: String },

    /// The file could not be written.
    #[error("cannot write the diagram `{}`: {cause}", path.display())]
    #[non_exhaustive]
    Write { path: PathBuf, cause: io::Error },
}

impl Format {
    pub(crate) fn of_file(path: &Path) -> Result<Self, DiagramError> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => Ok(Self::Svg),
            Some("dot" | "gv") => Ok(Self::Dot),
            Some("mmd" | "mermaid") => Ok(Self::Mermaid),
            _ => Err(DiagramError::Format { path: path.to_owned() }),
        }
    }
}

impl Diagram {
    /// The diagram of `M`. It needs no parameters, and builds nothing.
    pub fn of<M: Model>() -> Self {
        M::INFO.into()
    }

    /// Keeps only the model type with this name: the top one, or one inside it.
    ///
    /// # Errors
    /// If there is none.
    pub fn only(mut self, type_name: &str) -> Result<Self, DiagramError> {
        if !self.models.iter().any(|it| it.info.name == type_name) {
            let message =
                unknown_name("model type", type_name, self.models.iter().map(|it| it.info.name));
            return Err(DiagramError::NoSuchModel { message });
        }
        self.models.retain(|it| it.info.name == type_name);
        Ok(self)
    }

    /// The text of a file in that format. It is the same on every call.
    #[must_use]
    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Svg => svg::write(&self.models),
            Format::Dot => dot::write(&self.models),
            Format::Mermaid => mermaid::write(&self.models),
        }
    }

    /// Writes a file in the format that its extension names.
    ///
    /// # Errors
    /// If it names none, or the file cannot be written. An older file then stays as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), DiagramError> {
        let path = path.as_ref();
        replace_file(path, self.render(Format::of_file(path)?).as_bytes())
            .map_err(|cause| DiagramError::Write { path: path.to_owned(), cause })
    }
}

impl From<&'static ModelInfo> for Diagram {
    fn from(top: &'static ModelInfo) -> Self {
        Self { models: catalog::model_types(top).iter().map(|entry| entry.info.into()).collect() }
    }
}
