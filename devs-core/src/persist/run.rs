//! A whole run: its settings, its present and its models.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::Misnumbered;
use crate::model::Engine;
use crate::simulator::{inspect, is_instant};
use crate::step::Population;
use crate::{Config, Mode, Model, ModelView, SimTime, Simulator, Single};

/// Goes up only for a change that an older release must not read past.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "T: Deserialize<'de>, Top: Deserialize<'de>"))]
struct StoredRun<T, Top> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    #[serde(with = "StoredConfig")]
    #[serde(bound(serialize = "T: Serialize"))]
    config: Config<T>,
    now: T,
    warm_since: Option<T>,
    /// The number of the next model to start, once the models are no longer numbered depth first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    next_id: Option<u32>,
    top: Top,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Config")]
struct StoredConfig<T> {
    #[serde(with = "StoredMode")]
    mode: Mode,
    start: T,
    warm_up: Option<T>,
    seed: u64,
    replication: u64,
    #[serde(rename = "checks")]
    strict: bool,
    cascade_limit: Option<u64>,
    max_models: u32,
    max_bytes: u64,
    max_depth: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Mode", rename_all = "lowercase")]
enum StoredMode {
    Parallel,
    Classic,
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(de::Error::custom(format_args!(
            "the run is stored in version {other}, and this release reads version {VERSION}"
        ))),
    }
}

/// Stores the run, but not the observer. A run that has failed or finished is refused.
impl<M: Model<Time: Serialize> + Serialize, O> Serialize for Simulator<M, O> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let run = &self.run;
        if let Some(error) = self.error() {
            return Err(ser::Error::custom(format_args!("the run has failed {error}")));
        }
        if run.finished {
            return Err(ser::Error::custom("the run has finished; save it before `finish`"));
        }
        let (config, now, warm_since) = (run.config, run.now, run.warm_since);
        let (mut models, mut is_in_order) = (0, true);
        self.inspect(|model| {
            (is_in_order, models) = (is_in_order && model.id.0 == models, models + 1)
        });
        let next_id = Some(run.population.next_id).filter(|next| !is_in_order || *next != models);
        StoredRun { version: VERSION, config, now, warm_since, next_id, top: &run.top }
            .serialize(serializer)
    }
}

/// Checks all that the runtime relies on: phases, array lengths, times and the models' numbers.
impl<'de, M: Model<Time: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de> for Simulator<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredRun { version: _, config, now, warm_since, next_id, top } =
            StoredRun::<M::Time, Single<M>>::deserialize(deserializer)?;
        let mut times = [config.start, now].into_iter().chain(config.warm_up).chain(warm_since);
        let warm_up_is_missed =
            warm_since.is_none() && config.warm_up.is_some_and(|at| config.start < at && at < now);
        if !times.all(is_instant) || now < config.start || warm_up_is_missed {
            return Err(de::Error::custom("its start, warm-up and present contradict each other"));
        }
        let (mut models, mut outcome) = (0, Ok(()));
        inspect(&top, None, &mut |model| {
            if outcome.is_ok() {
                let is_free = models > 0 && next_id.is_some();
                outcome = audit(model, if is_free { model.id.0.max(1) } else { models }, now);
            }
            models += 1;
        });
        outcome?;
        let weight = M::Engine::weight(&top.instance);
        let population = Population { weight, next_id: next_id.unwrap_or(models) };
        Self::resume(&mut Some(top), now, config, warm_since, population).map_err(de::Error::custom)
    }
}

fn audit<T: SimTime, E: de::Error>(
    model: &ModelView<'_, T>,
    expected: u32,
    now: T,
) -> Result<(), E> {
    let (id, name, last, due) = (model.id.0, model.info.name, model.last, model.next_event);
    if id != expected {
        Err(E::custom(Misnumbered { id, expected }))
    } else if is_instant(last) && last <= now && now <= due {
        Ok(())
    } else {
        Err(E::custom(format_args!(
            "model {id}, a `{name}`, acted at {last} and is due at {due}, but it is now {now}"
        )))
    }
}

impl<M: Model, O> Simulator<M, O> {
    /// Turns [`Config::strict`] on from here on: to look for a fault in a restored run, say.
    pub fn make_strict(&mut self) {
        self.run.config.strict = true;
    }
}
