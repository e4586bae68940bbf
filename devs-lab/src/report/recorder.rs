//! Watches a run for its report.

use std::mem::take;

use devs_core::info::ModelInfo;
use devs_core::{
    Config, MemberEvent, Message, Model, ModelView, Observer, Output, PortEvent, SimTime,
    Simulator, Time, Transition, TransitionKind, Undelivered, Value,
};

use super::census::Census;
use super::lanes::{Casting, Lane, MAX_LANES, Mail};
use super::log::{Event, EventKind, Log, instant};
use super::{ReportError, ReportOptions};
use crate::support::{Inspect, covers};

/// The observer that gathers a [`Report`](super::Report); [`ReportOptions::recorder`] makes one.
///
/// Its memory does not grow with the length of the run. It counts every edge of every model, but
/// keeps the events of at most 200 models, up to the limit on events or 32 MB.
#[derive(Clone, Debug)]
pub struct Recorder<T = Time> {
    pub(super) options: ReportOptions<T>,
    pub(super) config: Config<T>,
    /// When it began to watch.
    pub(super) start: T,
    pub(super) census: Census,
    pub(super) lanes: Vec<Lane>,
    /// The id of each lane's model and the lane's position, in ascending order.
    by_id: Vec<(usize, usize)>,
    pub(super) undelivered: u64,
    #[cfg(feature = "cells")]
    pub(super) players: crate::cells::Players,
    pub(super) log: Log,
    pub(super) left_out: LeftOut<T>,
}

/// The events that were only counted.
#[derive(Clone, Copy, Debug)]
pub(super) struct LeftOut<T> {
    pub without_lane: u64,
    pub early: u64,
    pub late: u64,
    /// The time of the first that came too late.
    pub full_at: Option<T>,
}

impl<T: SimTime> ReportOptions<T> {
    /// An observer for `simulator`, which starts from the state that it is in now.
    ///
    /// # Errors
    /// If a path given to [`Self::only`] leads to no model.
    pub fn recorder<M: Model<Time = T>, O>(
        &self,
        simulator: &Simulator<M, O>,
    ) -> Result<Recorder<T>, ReportError> {
        let (config, now) = (*simulator.config(), simulator.now());
        self.start(M::INFO, config, now, &|visit| simulator.inspect(visit))
    }

    pub(crate) fn start(
        &self,
        top: &'static ModelInfo,
        config: Config<T>,
        start: T,
        inspect: Inspect<'_, T>,
    ) -> Result<Recorder<T>, ReportError> {
        let mut census = Census::new(top);
        let mut casting = Casting::new(&mut census, &self.only);
        inspect(&mut |view| {
            casting.consider((view.id, view.path, view.info), view.phase, view.variables)
        });
        let (lanes, options) = (casting.finish()?, self.clone());
        let left_out = LeftOut { without_lane: 0, early: 0, late: 0, full_at: None };
        let (by_id, undelivered, log) = Default::default();
        let mut recorder = Recorder {
            options,
            config,
            start,
            census,
            lanes,
            by_id,
            undelivered,
            #[cfg(feature = "cells")]
            players: Default::default(),
            log,
            left_out,
        };
        recorder.index_lanes();
        #[cfg(feature = "cells")]
        inspect(&mut |model| recorder.players.consider(model, start));
        Ok(recorder)
    }
}

impl<T: SimTime> Recorder<T> {
    fn lane(&self, id: usize) -> Option<usize> {
        Some(self.by_id[self.by_id.binary_search_by_key(&id, |entry| entry.0).ok()?].1)
    }

    fn index_lanes(&mut self) {
        self.by_id.clear();
        for (position, lane) in self.lanes.iter().enumerate() {
            self.by_id.insert(self.by_id.partition_point(|it| it.0 < lane.id), (lane.id, position));
        }
    }

    /// Gives a model that starts during the run a lane, if one is left.
    fn welcome(&mut self, time: T, model: &ModelView<'_, T>) {
        let (kind, only) = (self.census.enrol(model.id, model.info), &self.options.only);
        if model.info.coupled().is_some() {
            return;
        } else if self.lanes.len() < MAX_LANES
            && !self.log.is_full(self.options.max_events)
            && (only.is_empty() || only.iter().any(|only| covers(only, model.path)))
        {
            let mut lane = Lane::new(model.id, model.path, kind, &mut self.census);
            lane.is_late = !self.is_early(time);
            if !lane.is_late {
                lane.restart(model.phase, model.variables);
            }
            self.lanes.push(lane);
            self.index_lanes();
        }
        self.mark(EventKind::Start, time, model);
    }

    fn take_leave(&mut self, time: T, model: &ModelView<'_, T>) {
        self.census.forget(model.id);
        if model.info.coupled().is_none() {
            self.mark(EventKind::End, time, model);
        }
        if let Some(lane) = self.lane(model.id.index()).filter(|_| self.is_early(time)) {
            self.lanes.remove(lane);
            self.index_lanes();
        }
    }

    /// Records the start or the end of a model.
    fn mark(&mut self, kind: EventKind, time: T, model: &ModelView<'_, T>) {
        if let Some(lane) = self.admit(model.id.index(), time) {
            let changes = self.lanes[lane].update(model.variables);
            self.log.push(
                instant(time),
                Event { phase: model.phase, changes, ..Event::new(lane, kind) },
            );
        }
    }

    fn is_early(&self, time: T) -> bool {
        self.options.starting_at.is_some_and(|start| time < start)
    }

    /// The lane for an event that is to be kept. Any other event is counted here.
    fn admit(&mut self, id: usize, time: T) -> Option<usize> {
        let lane = self.lane(id);
        if lane.is_none() {
            self.left_out.without_lane += 1;
        } else if self.is_early(time) {
            self.left_out.early += 1;
        } else if self.log.is_full(self.options.max_events) {
            self.left_out.late += 1;
            self.left_out.full_at.get_or_insert(time);
        } else {
            return lane;
        }
        None
    }

    /// The lane for a message, if the transition that it belongs to may be kept.
    fn addressee(&mut self, event: &PortEvent<'_, T>) -> Option<&mut Lane> {
        if self.is_early(event.time) || self.log.is_full(self.options.max_events) {
            return None;
        }
        self.lane(event.model.index()).map(|lane| &mut self.lanes[lane])
    }

    /// Records a message that causes no transition of the model `id`.
    fn lone(&mut self, kind: EventKind, (time, id): (T, usize), port: usize, value: Value<'_>) {
        let Some(lane) = self.admit(id, time) else { return };
        let mut event = Event::new(lane, kind);
        let mail = if kind == EventKind::Output { &mut event.sent } else { &mut event.received };
        mail.add(port, value);
        self.log.push(instant(time), event);
    }

    /// An atomic top model reports its own messages, so only a coupled one's are recorded here.
    fn at_the_top(&mut self, kind: EventKind, time: T, message: &dyn Message) {
        if self.census.types[0].info.coupled().is_some() {
            self.lone(kind, (time, 0), message.port(), message.value());
        }
    }

    fn record(&mut self, transition: &Transition<'_, T>) {
        let Transition { time, model, edge, phase, variables, .. } = *transition;
        #[cfg(feature = "cells")]
        self.players.follow(model, time, !self.is_early(time), variables);
        if let Some(count) = self.census.of(model).and_then(|counts| counts.edges.get_mut(edge?)) {
            *count += 1;
        }
        let Some(position) = self.admit(model.index(), time) else {
            if let Some(lane) = self.lane(model.index()).filter(|_| self.is_early(time)) {
                self.lanes[lane].restart(phase, variables);
            }
            return;
        };
        let lane = &mut self.lanes[position];
        // With `external_first`, what was sent belongs to a later transition than the mail does.
        let (kind, received, sent) = match transition.kind {
            TransitionKind::Internal => {
                let info = self.census.types[lane.kind].info;
                let timer = edge.and_then(|edge| info.diagram()?.edges.get(edge)?.timer);
                let mut cause = Mail::default();
                // The page lists the timers after the input ports.
                if let Some(timer) = timer {
                    cause.add(info.inputs.len() + timer, transition.item.unwrap_or(Value::Signal));
                }
                let kind = if timer.is_some() { EventKind::Timer } else { EventKind::Internal };
                (kind, cause, take(&mut lane.sent))
            }
            TransitionKind::Reply => (EventKind::Reply, Mail::default(), take(&mut lane.sent)),
            TransitionKind::External => {
                (EventKind::External, take(&mut lane.received), Mail::default())
            }
            _ => (EventKind::Confluent, take(&mut lane.received), take(&mut lane.sent)),
        };
        let changes = lane.update(variables);
        let event = Event { lane: position, kind, edge, phase, received, sent, changes };
        self.log.push(instant(time), event);
    }
}

impl<M: Model> Observer<M> for Recorder<M::Time> {
    fn input(&mut self, time: M::Time, input: &M::Input) {
        self.at_the_top(EventKind::Input, time, input);
    }

    fn output(&mut self, time: M::Time, output: Output<'_, M>) {
        self.at_the_top(EventKind::Output, time, &output);
    }

    fn sent(&mut self, event: &PortEvent<'_, M::Time>) {
        if let Some(lane) = self.addressee(event) {
            lane.sent.add(event.port, event.value);
        }
    }

    fn received(&mut self, event: &PortEvent<'_, M::Time>) {
        if let Some(lane) = self.addressee(event) {
            lane.received.add(event.port, event.value);
        }
    }

    fn ignored(&mut self, event: &PortEvent<'_, M::Time>) {
        let PortEvent { time, model, port, value, .. } = *event;
        if let Some(count) = self.census.of(model).and_then(|counts| counts.ignored.get_mut(port)) {
            *count += 1;
        }
        self.lone(EventKind::Ignored, (time, model.index()), port, value);
    }

    fn transition(&mut self, transition: &Transition<'_, M::Time>) {
        self.record(transition);
    }

    fn member_started(&mut self, event: &MemberEvent<'_, M::Time>) {
        event.inspect(|model| self.welcome(event.time, model));
    }

    fn member_ended(&mut self, event: &MemberEvent<'_, M::Time>) {
        event.inspect(|model| self.take_leave(event.time, model));
    }

    fn undelivered(&mut self, event: &Undelivered<M::Time>) {
        self.undelivered += 1;
        let (at, address) = ((event.time, event.sender.index()), event.to_string());
        self.lone(EventKind::Undelivered, at, 0, Value::Text(&address));
    }
}
