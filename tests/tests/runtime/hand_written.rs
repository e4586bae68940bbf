//! Models that implement `Atomic`, alone and beside phase diagrams.

use devs_core::{
    Atomic, Bag, Cause, Config, Mode, Model, Outcome, Ports, Simulator, Time, coupled,
};
use devs_examples::gpt::{Gpt, GptParams};

use crate::support::{MODES, Shot, Sink, logged, logged_with, secs};

#[derive(Ports)]
#[input(stop)]
#[output(job: Time)]
struct Generator {
    #[param]
    period: Time,
    clock: Time,
    remaining: Time,
}

impl Atomic for Generator {
    fn time_advance(&self) -> Time {
        self.remaining
    }

    fn output(&self, outbox: &mut GeneratorOutbox) {
        outbox.job.push(self.clock + self.remaining);
    }

    fn internal(&mut self) -> Outcome {
        self.clock += std::mem::replace(&mut self.remaining, self.period);
        Ok(())
    }

    fn external(&mut self, _: Time, _: &GeneratorInbox) -> Outcome {
        self.remaining = Time::INFINITY;
        Ok(())
    }
}

#[derive(Ports)]
#[input(job: Time)]
#[output(done: Time)]
struct Processor {
    #[param]
    processing: Time,
    /// The job and the work left on it.
    work: Option<(Time, Time)>,
}

impl Atomic for Processor {
    fn time_advance(&self) -> Time {
        self.work.map_or(Time::INFINITY, |(_, left)| left)
    }

    fn output(&self, outbox: &mut ProcessorOutbox) {
        self.work.iter().for_each(|(job, _)| outbox.done.push(*job));
    }

    fn internal(&mut self) -> Outcome {
        self.work = None;
        Ok(())
    }

    fn external(&mut self, elapsed: Time, inbox: &ProcessorInbox) -> Outcome {
        self.work = Some(match self.work {
            Some((job, left)) => (job, left - elapsed),
            None => (inbox.job[0], self.processing),
        });
        Ok(())
    }
}

#[derive(Ports)]
#[input(arrived: Time, solved: Time)]
#[output(stop)]
#[stat(mean_turnaround: Time = self.turnaround / self.processed)]
struct Transducer {
    #[param]
    observe: Time,
    clock: Time,
    closed: bool,
    turnaround: Time,
    #[stat]
    generated: usize,
    #[stat]
    processed: usize,
}

impl Atomic for Transducer {
    fn time_advance(&self) -> Time {
        if self.closed { Time::INFINITY } else { self.observe - self.clock }
    }

    fn output(&self, outbox: &mut TransducerOutbox) {
        outbox.stop.push(());
    }

    fn internal(&mut self) -> Outcome {
        self.closed = true;
        Ok(())
    }

    fn external(&mut self, elapsed: Time, inbox: &TransducerInbox) -> Outcome {
        if !self.closed {
            self.clock += elapsed;
            self.generated += inbox.arrived.len();
            self.processed += inbox.solved.len();
            self.turnaround += inbox.solved.iter().map(|born| self.clock - *born).sum();
        }
        Ok(())
    }
}

coupled! {
    #[stat(counts: (usize, usize) = (transducer.generated, transducer.processed))]
    #[stat(mean_turnaround: Time = transducer.mean_turnaround)]
    struct ByHand {
        #[param]
        period: Time,
        #[param]
        processing: Time,
        #[param]
        observe: Time,
        generator: Generator = { period },
        processor: Processor = { processing },
        transducer: Transducer = { observe },
    }
    generator.job -> processor.job;
    generator.job -> transducer.arrived;
    processor.done -> transducer.solved;
    transducer.stop -> generator.stop;
}

fn stats<M: Model>(params: M::Params) -> M::Stats {
    let mut simulator = Simulator::<M>::new(params).unwrap();
    simulator.run().unwrap();
    simulator.finish().unwrap()
}

#[test]
fn gpt_by_hand_agrees_with_the_macro_and_with_cadmium() {
    let cases = [
        ([3, 1, 100], (34, 33)),
        ([1, 3, 100], (100, 33)),
        ([2, 2, 50], (25, 24)),
        ([3, 7, 1000], (334, 111)),
    ];
    for (times, counts) in cases {
        let [period, processing, observe] = times.map(secs);
        let by_hand = stats::<ByHand>(ByHandParams { period, processing, observe });
        assert_eq!((by_hand.counts, by_hand.mean_turnaround), (counts, processing));
        let by_macro = stats::<Gpt>(GptParams { period, processing, observe });
        assert_eq!((by_macro.generated as usize, by_macro.processed as usize), counts);
        assert_eq!(by_macro.mean_turnaround, Some(by_hand.mean_turnaround));
    }
}

/// Notes each call. It is due once, 2 s after the start, having begun 1 s before.
#[derive(Ports)]
#[input(first: Bag<u32, 3>, second: u32)]
#[output(low: Bag<u32, 2>, high: u32)]
struct Witness {
    #[param(default = 2)]
    sends: u32,
    #[init(3s)]
    remaining: Time,
    #[stat]
    calls: Vec<String>,
}

impl Atomic for Witness {
    fn initial_elapsed(&self) -> Time {
        secs(1)
    }

    fn time_advance(&self) -> Time {
        self.remaining
    }

    fn output(&self, outbox: &mut WitnessOutbox) {
        outbox.high.push(100);
        (0..self.sends).for_each(|value| outbox.low.push(value));
    }

    fn internal(&mut self) -> Outcome {
        self.remaining = Time::INFINITY;
        self.calls.push("internal".into());
        Ok(())
    }

    fn external(&mut self, elapsed: Time, inbox: &WitnessInbox) -> Outcome {
        if inbox.second.contains(&13) {
            Err("unlucky")?;
        }
        self.remaining -= elapsed;
        self.calls.push(format!("external {elapsed} {:?} {:?}", &*inbox.first, &*inbox.second));
        Ok(())
    }

    fn confluent(&mut self, inbox: &WitnessInbox) -> Outcome {
        self.remaining = Time::INFINITY;
        self.calls.push(format!("confluent {:?} {:?}", &*inbox.first, &*inbox.second));
        Ok(())
    }

    fn finish(&mut self, elapsed: Time) -> Outcome {
        self.calls.push(format!("finish {elapsed}"));
        Ok(())
    }
}

coupled! {
    #[stat(calls: Vec<String> = witness.calls)]
    struct Mixed {
        #[param]
        at: Time,
        shots: [Shot; 2] = |i| { at, value: 1 + i as u32 },
        witness: Witness,
        sink: Sink,
    }
    shots[*].out -> witness.first;
    shots[0].out -> witness.second;
    witness.high -> sink.first;
    witness.low -> sink.first;
}

fn calls(at: i64, mode: Mode) -> Vec<String> {
    let mut mixed = logged_with::<Mixed>(MixedParams { at: secs(at) }, Config::new().mode(mode));
    mixed.run_until(secs(10)).unwrap();
    assert_eq!(mixed.model().sink.got, [0, 1, 100], "in port order, then as pushed");
    mixed.finish().unwrap().calls
}

#[test]
fn parallel_devs_gives_whole_bags_and_calls_the_models_own_confluent() {
    assert_eq!(calls(1, Mode::Parallel), ["external 2s [1, 2] [1]", "internal", "finish 8s"]);
    assert_eq!(calls(2, Mode::Parallel), ["confluent [1, 2] [1]", "finish 8s"]);
    assert_eq!(calls(3, Mode::Parallel), ["internal", "external 1s [1, 2] [1]", "finish 7s"]);
}

#[test]
fn classic_devs_gives_one_message_at_a_time_and_is_never_confluent() {
    let expected =
        ["external 3s [1] []", "external 0s [] [1]", "external 0s [2] []", "internal", "finish 8s"];
    assert_eq!(calls(2, Mode::Classic), expected);
}

#[test]
fn a_full_input_bag_is_an_error_that_names_the_port() {
    let mut witness = logged::<Witness>(Mode::Parallel);
    witness.inject_all(Time::ZERO, &[1, 2, 3].map(WitnessInput::First)).unwrap();
    let error = witness.inject_all(secs(1), &[1, 2, 3, 4].map(WitnessInput::First)).unwrap_err();
    assert!(matches!(error.cause(), Cause::BagFull { port: "first", capacity: 3, .. }), "{error}");
    assert_eq!((error.time(), error.path(), error.phase()), (secs(1), "witness", None));
}

#[test]
fn with_alloc_a_bag_that_states_no_size_grows() {
    let mut witness = logged::<Witness>(Mode::Parallel);
    let values = Vec::from_iter(100..600);
    let inputs = Vec::from_iter(values.iter().copied().map(WitnessInput::Second));
    witness.inject_all(Time::ZERO, &inputs).unwrap();
    witness.inject(Time::ZERO, WitnessInput::Second(1)).unwrap();
    let expected = [format!("external 1s [] {values:?}"), "external 0s [] [1]".to_owned()];
    assert_eq!(witness.model().calls, expected);
}

#[test]
fn a_full_output_bag_is_an_error_that_names_the_port() {
    for mode in MODES {
        let config = Config::new().mode(mode);
        let error = logged_with::<Witness>(WitnessParams { sends: 3 }, config).run().unwrap_err();
        assert!(matches!(error.cause(), Cause::BagFull { port: "low", capacity: 2, .. }));
    }
}

#[test]
fn a_transition_that_fails_stops_the_run() {
    for mode in MODES {
        let error = logged::<Witness>(mode).inject(secs(1), WitnessInput::Second(13)).unwrap_err();
        assert_eq!(error.to_string(), "at 1s, in `witness`: an action failed: unlucky");
    }
}

#[test]
fn a_model_is_told_the_time_before_each_of_its_functions() {
    /// Chimes at each multiple of 10 s.
    #[derive(Ports)]
    #[input(look)]
    #[output(chime: Time)]
    struct Chimer {
        now: Time,
        #[stat]
        readings: Vec<Time>,
    }

    impl Atomic for Chimer {
        fn set_now(&mut self, now: Time) {
            self.now = now;
        }

        fn time_advance(&self) -> Time {
            secs(10) - self.now % secs(10)
        }

        fn output(&self, outbox: &mut ChimerOutbox) {
            outbox.chime.push(self.now);
        }

        fn internal(&mut self) -> Outcome {
            self.readings.push(self.now);
            Ok(())
        }

        fn external(&mut self, _: Time, _: &ChimerInbox) -> Outcome {
            self.internal()
        }

        fn finish(&mut self, _: Time) -> Outcome {
            self.internal()
        }
    }

    for mode in MODES {
        let config = Config::new().mode(mode).start(secs(7));
        let mut chimer = logged_with::<Chimer>(ChimerParams {}, config);
        chimer.inject(secs(13), ChimerInput::Look).unwrap();
        chimer.run_until(secs(25)).unwrap();
        assert_eq!(chimer.observer().outputs, ["10s chime 10s", "20s chime 20s"]);
        assert_eq!(chimer.finish().unwrap().readings, [10, 13, 20, 25].map(secs));
    }
}
