//! Construction: numbering the models, seeding their streams, and keeping to the size limits.

use crate::info::ModelInfo;
use crate::random::StreamKey;
use crate::step::{Flow, Halt, Population, bad_delay, deadline};
use crate::{Cause, Config, Error, Outcome, Path, SMALL, SimTime, Stream, Text};

/// What the building of one network shares. It outlives a panic, and then tells where that was.
pub struct Construction<T: SimTime> {
    pub(crate) config: Config<T>,
    pub(crate) population: Population,
    /// Set once something has returned [`Halt`] or panicked.
    pub error: Option<Error<T>>,
}

impl<T: SimTime> Construction<T> {
    /// Nothing is built yet.
    #[inline]
    pub fn new(config: Config<T>) -> Self {
        Self { config, population: Population::default(), error: None }
    }
}

/// Builds the model at one path.
pub struct Builder<'b, 'p, T: SimTime> {
    whole: &'b mut Construction<T>,
    path: Path<'p>,
    key: StreamKey,
}

impl<'b, 'p, T: SimTime> Builder<'b, 'p, T> {
    pub(crate) fn root(whole: &'b mut Construction<T>, info: &ModelInfo) -> Self {
        let key = StreamKey::root(whole.config.seed, whole.config.replication);
        Self { whole, path: Path::root(info), key }
    }

    /// The builder of a pool, during the run.
    #[inline]
    pub(crate) fn resume(whole: &'b mut Construction<T>, path: Path<'p>, key: StreamKey) -> Self {
        Self { whole, path, key }
    }

    /// The builder of the component `name`.
    #[inline]
    pub fn component(&mut self, name: &'static str) -> Builder<'_, '_, T> {
        Builder { whole: self.whole, path: self.path.child(name, None), key: self.key.named(name) }
    }

    /// The builder of one member of this group.
    #[inline]
    pub(crate) fn member(&mut self, index: u64) -> Builder<'_, '_, T> {
        let path = self.path.member(index);
        Builder { whole: self.whole, path, key: self.key.absorb(index) }
    }

    /// The random stream of the model built here.
    #[must_use]
    pub fn stream(&self) -> Stream {
        self.key.model_stream()
    }

    pub(crate) fn key(&self) -> StreamKey {
        self.key
    }

    pub(crate) fn max_bytes(&self) -> u64 {
        self.whole.config.max_bytes
    }

    pub(crate) fn path(&self) -> &Path<'_> {
        &self.path
    }

    #[inline]
    pub(crate) fn start(&self) -> T {
        self.whole.config.start
    }

    #[inline]
    pub(crate) fn strict(&self) -> bool {
        cfg!(debug_assertions) || self.whole.config.strict
    }

    /// The number that the next model will get.
    #[inline]
    pub(crate) fn next_id(&self) -> u32 {
        self.whole.population.next_id
    }

    /// Whether statistics will start afresh during the run.
    #[inline]
    pub(crate) fn has_warm_up(&self) -> bool {
        self.whole.config.warm_up.is_some_and(|at| at > self.start())
    }

    /// Counts the model that is to be built here, if the limits allow it.
    #[inline]
    pub(crate) fn admit(&mut self) -> Flow {
        if self.path.depth > self.whole.config.max_depth || !SMALL && self.lacks_stack() {
            let limit = self.path.depth - 1;
            return Err(self.fail(None, Cause::TooDeep { limit }));
        }
        self.expect_models(1)?;
        let Population { weight, next_id } = &mut self.whole.population;
        (weight.models, *next_id) = (weight.models + 1, next_id.wrapping_add(1));
        Ok(())
    }

    /// Whether a deep model's levels are so large that they would fill a thread's 2 MiB of stack
    /// before `max_depth`. The whole lies in the outermost frame, and the builder in the innermost.
    #[inline]
    fn lacks_stack(&self) -> bool {
        const STACK_PER_LEVEL: usize = 1_750;
        let levels = self.whole.config.max_depth.max(1_000) as usize;
        let used = (&raw const *self.whole).addr().abs_diff((&raw const *self).addr());
        self.path.depth > 16 && used > levels.saturating_mul(STACK_PER_LEVEL)
    }

    /// Refuses before anything is built if `count` more models would be too many.
    #[inline]
    pub(crate) fn expect_models(&mut self, count: usize) -> Flow {
        let limit = u64::from(self.whole.config.max_models);
        if count as u64 > limit.saturating_sub(self.whole.population.weight.models.into()) {
            return Err(self.fail(None, Cause::TooLarge { limit, unit: "models" }));
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn spend_bytes(&mut self, bytes: u64) -> Flow {
        let limit = self.whole.config.max_bytes;
        let weight = &mut self.whole.population.weight;
        *weight = weight.and_bytes(bytes);
        if weight.bytes > limit {
            return Err(self.fail(None, Cause::TooLarge { limit, unit: "bytes" }));
        }
        Ok(())
    }

    /// When a model that starts `elapsed` into a wait of `delay` last acted, and when it is due.
    #[cfg_attr(not(small), inline)]
    #[cfg_attr(small, inline(always))]
    pub(crate) fn schedule(
        &mut self,
        phase: Option<&'static str>,
        elapsed: T,
        delay: T,
    ) -> Result<(T, T), Halt> {
        let in_range = elapsed >= T::ZERO && elapsed < T::INFINITY;
        let last = if in_range { self.start().since(elapsed) } else { self.start() };
        let sound = in_range && last.is_valid();
        // Counted from the start, so that with `f64` a wait that is over ends exactly there.
        let left = if sound && elapsed <= delay { delay.since(elapsed) } else { delay };
        match deadline(self.start(), left) {
            Some(due) if sound && elapsed <= delay => Ok((last, due)),
            None if sound => Err(self.fail(phase, bad_delay(delay))),
            _ => Err(self.fail(phase, Cause::HeadStart { elapsed: Text::of(&elapsed) })),
        }
    }

    #[inline]
    pub(crate) fn attempt<V>(
        &mut self,
        phase: Option<&'static str>,
        outcome: Outcome<V>,
    ) -> Result<V, Halt> {
        outcome.map_err(|failure| self.fail(phase, failure.0))
    }

    #[cfg_attr(not(small), cold, inline(never))]
    #[cfg_attr(small, inline(always))]
    pub(crate) fn fail(&mut self, phase: Option<&'static str>, cause: Cause) -> Halt {
        let (time, path) = (self.start(), &self.path);
        self.whole.error.get_or_insert_with(|| Error { time, path: Text::of(path), phase, cause });
        Halt
    }
}

/// Puts a panic down to the model that is being built. Forget it once that is built.
pub(crate) struct PanicGuard<'a, 'b, 'p, T: SimTime>(pub &'a mut Builder<'b, 'p, T>);

impl<T: SimTime> Drop for PanicGuard<'_, '_, '_, T> {
    fn drop(&mut self) {
        self.0.fail(None, Cause::Panic);
    }
}

/// Takes what has been built into `place`.
#[inline]
pub fn take_built<C>(place: &mut Option<C>) -> C {
    place.take().expect("building has succeeded")
}
