//! A space over a run, as PNG files or as one animation.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use devs_core::{Model, Observer, SimTime, Simulator, Transition, Value};

use super::film::{Budget, Film, Frame, Instant};
use super::mosaic::{SWATCHES, shade, values_of};
use crate::input::has_extension;
use crate::support::{Inspect, Replacement, Rounded, excerpt, unknown_name};

const BUDGET: Budget = Budget { pixels: 1 << 20, frames: 300, bytes: 256 << 20 };
/// A small grid is enlarged to about so many pixels along its longer side.
const LEAST_SIDE: usize = 480;
/// The entry of the palette for a pixel without a value. Those below it are the colours.
const CLEAR: u8 = 255;

/// Why frames could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that it appears in")]
pub enum FramesError {
    /// There is no such space, or no such variable.
    #[error("cannot make frames: {reason}")]
    #[non_exhaustive]
    NothingToShow { reason: String },

    /// A file could not be written.
    #[error("cannot write frames to `{}`: {cause}", path.display())]
    #[non_exhaustive]
    Write { path: PathBuf, cause: io::Error },
}

/// An [`Observer`] that takes pictures of one variable of a space: at most 300, spread over the run.
pub struct Frames {
    film: Film,
    /// The variable, if one was asked for.
    variable: Option<String>,
}

pub(crate) fn instant(time: impl SimTime) -> Instant {
    (time.to_string(), time.as_secs_f64())
}

impl Frames {
    /// Watches the first space of `simulator`, and `variable` or else the first that changes. For another
    /// space, put its path before the variable: `land:infected`, or `land:`.
    ///
    /// # Errors
    /// If there is no such space or variable.
    pub fn new<M: Model, O>(
        simulator: &Simulator<M, O>,
        variable: Option<&str>,
    ) -> Result<Self, FramesError> {
        Self::start(simulator.now(), &|visit| simulator.inspect(visit), variable)
    }

    pub(crate) fn start<T: SimTime>(
        now: T,
        inspect: Inspect<'_, T>,
        wanted: Option<&str>,
    ) -> Result<Self, FramesError> {
        let wanted = wanted.unwrap_or_default();
        let (path, variable) =
            wanted.split_once(':').map_or((None, wanted), |(path, name)| (Some(path), name));
        let (mut film, now) = (None, instant(now));
        inspect(&mut |model| {
            if film.is_none() && path.is_none_or(|path| crate::support::covers(path, model.path)) {
                film = Film::of(model, &now, BUDGET);
            }
        });
        let reason = path.map_or("the model has no space of cells".to_owned(), |path| {
            format!("there is no space at `{}`", excerpt(path))
        });
        let mut film = film.ok_or(FramesError::NothingToShow { reason })?;
        film.keeps_only_lead = true;
        let mut frames =
            Self { film, variable: Some(variable.to_owned()).filter(|name| !name.is_empty()) };
        // The variants of an enum may bring more variables.
        let is_complete = frames.film.figures.planes.iter().all(|plane| plane.labels.is_empty());
        frames.find_variable().or_else(|error| if is_complete { Err(error) } else { Ok(()) })?;
        Ok(frames)
    }

    fn find_variable(&mut self) -> Result<(), FramesError> {
        let Some(name) = &self.variable else { return Ok(()) };
        let names = self.film.figures.planes.iter().map(|plane| &*plane.name);
        let position = names.clone().position(|known| known == name);
        self.film.lead = position.or(Some(usize::MAX));
        position.map(drop).ok_or_else(|| FramesError::NothingToShow {
            reason: unknown_name("variable", name, names),
        })
    }

    /// Writes one animation if `path` ends in `.png` or `.apng`, and otherwise a file for each frame
    /// into the folder `path`. Gives a sentence that says what the colours mean.
    ///
    /// # Errors
    /// If a file cannot be written, in which case an older one stays as it was.
    pub fn save(mut self, path: impl AsRef<Path>) -> Result<String, FramesError> {
        self.find_variable()?;
        let (path, film) = (path.as_ref(), self.film.closed());
        if film.figures.planes.is_empty() {
            return Err(FramesError::NothingToShow {
                reason: "the cells have no numbers or labels to show".to_owned(),
            });
        }
        let painter = Painter { lead: film.lead.unwrap_or(0), film: &film };
        let write = |path: &Path, frames: &[Frame]| {
            let mut file = Replacement::create(path)?;
            painter.encode(&mut file, frames).and_then(|()| file.commit())
        };
        let written = prepare(path).and_then(|is_animation| match is_animation {
            true => write(path, &film.frames),
            false => (0..)
                .zip(film.frames.chunks(1))
                .try_for_each(|(nth, frame)| write(&frame_file(path, nth), frame)),
        });
        written.map_err(|cause| FramesError::Write { path: path.to_owned(), cause })?;
        let stale = frame_file(path, film.frames.len());
        let warning = if stale.exists() {
            format!("; `{}` and any after it are from an earlier run", stale.display())
        } else {
            String::new()
        };
        Ok(painter.key() + &warning)
    }

    /// Fails before a run if the frames could not be written after it.
    pub(crate) fn check_place(path: &Path) -> Result<(), FramesError> {
        let file = prepare(path)
            .map(|is_animation| if is_animation { path.to_owned() } else { frame_file(path, 0) });
        let opened = file.and_then(|file| Replacement::create(&file));
        opened.map(drop).map_err(|cause| FramesError::Write { path: path.to_owned(), cause })
    }
}

/// Says whether `path` is for an animation, and otherwise makes the folder.
fn prepare(path: &Path) -> io::Result<bool> {
    if has_extension(path, "png") || has_extension(path, "apng") {
        return Ok(true);
    } else if path.extension().is_some() && !path.is_dir() {
        return Err(io::Error::other(
            "an animation ends in .png or .apng, and a new folder has no extension",
        ));
    }
    fs::create_dir_all(path).map(|()| false)
}

fn frame_file(folder: &Path, nth: usize) -> PathBuf {
    folder.join(format!("frame-{nth:04}.png"))
}

struct Painter<'a> {
    film: &'a Film,
    lead: usize,
}

impl Painter<'_> {
    fn key(&self) -> String {
        let (plane, (low, high)) =
            (&self.film.figures.planes[self.lead], self.film.ranges[self.lead]);
        let labels =
            plane.labels.iter().zip(SWATCHES.iter().cycle()).filter(|(label, _)| !label.is_empty());
        let labels = Vec::from_iter(
            labels.map(|(label, [r, g, b])| format!("{label} #{r:02x}{g:02x}{b:02x}")),
        );
        let [low, high] = [low, high].map(|end| Rounded(Value::Float(end)).to_string());
        let colours = if labels.is_empty() {
            format!("from {low} in dark blue to {high} in yellow")
        } else {
            labels.join(", ")
        };
        format!("{} frames of `{}`: {colours}", self.film.frames.len(), plane.name)
    }

    fn encode(&self, file: &mut dyn Write, frames: &[Frame]) -> io::Result<()> {
        let (mosaic, (low, high)) = (&self.film.mosaic, self.film.ranges[self.lead]);
        let has_labels = !self.film.figures.planes[self.lead].labels.is_empty();
        let zoom = (LEAST_SIDE / mosaic.width.max(mosaic.height)).max(1);
        let mut encoder =
            png::Encoder::new(file, (mosaic.width * zoom) as u32, (mosaic.height * zoom) as u32);
        let top = f64::from(CLEAR - 1);
        let colour = |entry: u8| {
            if has_labels {
                SWATCHES[usize::from(entry) % SWATCHES.len()]
            } else {
                shade(f64::from(entry) / top)
            }
        };
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(Vec::from_iter((0..=CLEAR).flat_map(colour)));
        encoder.set_trns(Vec::from_iter(
            (0..=CLEAR).map(|entry| if entry == CLEAR { 0 } else { 255 }),
        ));
        encoder.add_itxt_chunk("Description".to_owned(), self.key())?;
        if let [only] = frames {
            encoder.add_itxt_chunk("Time".to_owned(), only.at.0.clone())?;
        } else {
            encoder.set_animated(frames.len() as u32, 0)?;
            encoder.set_frame_delay(1, 10)?;
        }
        let entry = |value: f32| match f64::from(value) {
            value if value.is_nan() => CLEAR,
            value if has_labels => value as u8,
            value => ((value - low) / (high - low) * top).round().clamp(0.0, top) as u8,
        };
        let mut writer = encoder.write_header()?;
        for frame in frames {
            let mut values =
                frame.pictures.get(self.lead).map(|picture| values_of(picture)).unwrap_or_default();
            values.resize(mosaic.width * mosaic.height, f32::NAN);
            let rows = values.chunks(mosaic.width).map(|row| {
                Vec::from_iter(
                    row.iter().flat_map(|value| std::iter::repeat_n(entry(*value), zoom)),
                )
            });
            writer.write_image_data(&Vec::from_iter(rows.flat_map(|row| row.repeat(zoom))))?;
        }
        Ok(writer.finish()?)
    }
}

impl<M: Model> Observer<M> for Frames {
    fn transition(&mut self, transition: &Transition<'_, M::Time>) {
        if transition.model == self.film.model {
            self.film.follow(instant(transition.time), true, transition.variables);
            let _may_come_later = self.find_variable();
        }
    }
}

impl fmt::Debug for Frames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Frames").field("space", &self.film.path).finish_non_exhaustive()
    }
}
