//! `--frames`, and `--threads` for one run.

use devs_core::{Model, Observer, SimTime};

use super::args::Args;
use super::error::RunError;
use crate::support::Inspect;

#[cfg(not(feature = "cells"))]
pub(super) use disabled::*;
#[cfg(feature = "cells")]
pub(super) use enabled::*;

#[cfg(feature = "cells")]
mod enabled {
    use super::*;
    use crate::cells;
    use crate::cli::error::tell;
    use crate::support::threads_or_cores;

    pub struct Frames(cells::Frames, std::path::PathBuf);

    impl Frames {
        pub fn open<T: SimTime>(
            args: &Args,
            now: T,
            inspect: Inspect<'_, T>,
        ) -> Result<Option<Self>, RunError> {
            let Some(path) = args.file("frames") else { return Ok(None) };
            let frames = cells::Frames::start(now, inspect, args.text("frames-of"));
            let frames =
                frames.and_then(|frames| cells::Frames::check_place(path).map(|()| frames));
            Ok(Some(Self(frames.map_err(RunError::failed)?, path.to_owned())))
        }

        pub fn finish(self) -> Result<(), RunError> {
            self.0.save(self.1).map(|key| tell("note", &key)).map_err(RunError::failed)
        }
    }

    impl<M: Model> Observer<M> for Frames {
        fn transition(&mut self, transition: &devs_core::Transition<'_, M::Time>) {
            Observer::<M>::transition(&mut self.0, transition);
        }
    }

    pub fn with_threads<R>(args: &Args, run: impl FnOnce() -> R) -> R {
        let wanted = args.count("threads").unwrap_or(0).try_into().unwrap_or(usize::MAX);
        cells::with_threads(threads_or_cores(wanted), run)
    }
}

#[cfg(not(feature = "cells"))]
mod disabled {
    use super::*;

    pub enum Frames {}

    impl Frames {
        pub fn open<T: SimTime>(
            args: &Args,
            _: T,
            _: Inspect<'_, T>,
        ) -> Result<Option<Self>, RunError> {
            match args.has("frames") {
                true => {
                    Err(RunError::failed("cannot make frames: the model has no space of cells"))
                }
                false => Ok(None),
            }
        }

        pub fn finish(self) -> Result<(), RunError> {
            match self {}
        }
    }

    impl<M: Model> Observer<M> for Frames {}

    pub fn with_threads<R>(_: &Args, run: impl FnOnce() -> R) -> R {
        run()
    }
}
