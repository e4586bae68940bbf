//! Values that belong to a phase, and `remaining`.

use devs_core::{Cause, Config, Mode, Simulator, Time, atomic};

use crate::support::{MODES, logged, secs};

/// Neither `Clone` nor `Default`.
#[derive(Debug, PartialEq)]
struct Parcel(Vec<u32>);

#[atomic]
#[input(item: u32, pause, resume)]
#[output(done: Parcel)]
#[phase(Idle)]
#[phase(Packing(parcel: Parcel, left: Time = 5s), after = left, invariant = parcel.0.len() < 3)]
#[phase(Paused(parcel: Parcel, left: Time))]
#[edge(Idle -> Packing(Parcel(vec![*first])), item?(first))]
#[edge(Packing(parcel, _) | Paused(parcel, _) -> continue, item?(next) / parcel.0.push(*next))]
#[edge(Packing(parcel, _) -> Paused(parcel, remaining), pause? [remaining > 1s])]
#[edge(Paused(parcel, left) -> Packing(parcel, left), resume?)]
#[edge(Packing(parcel, _) -> Idle, [parcel.0.len() > 1] done!(parcel))]
#[edge(Packing(parcel, _) -> Packing(parcel), [else] / self.rounds += 1)]
#[stat(unfinished: usize = self.parcel.as_ref().map_or(0, |parcel| parcel.0.len()))]
struct Packer {
    rounds: u32,
}

#[test]
fn work_is_put_down_and_taken_up_with_its_data() {
    use PackerInput::{Item, Pause, Resume};
    for mode in MODES {
        let mut packer = logged::<Packer>(mode);
        for (at, input) in [(1, Item(7)), (3, Pause), (4, Item(8)), (10, Resume), (12, Pause)] {
            packer.inject(secs(at), input).unwrap();
        }
        assert_eq!(*packer.model().left, Some(secs(3)), "the second pause came too late");
        packer.run().unwrap();
        assert_eq!(packer.observer().outputs, ["13s done Parcel([7, 8])"]);
        assert_eq!((&*packer.model().parcel, *packer.model().left), (&None, None));
    }
}

#[test]
fn a_value_that_is_left_out_takes_its_default_anew() {
    use PackerInput::{Item, Pause, Resume};
    let mut packer = logged::<Packer>(Mode::Parallel);
    for (at, input) in [(0, Item(7)), (3, Pause), (4, Resume)] {
        packer.inject(secs(at), input).unwrap();
    }
    packer.run_until(secs(7)).unwrap();
    assert_eq!((packer.model().rounds, packer.next_event()), (1, secs(11)));
    assert_eq!(packer.finish().unwrap().unfinished, 1);
}

#[test]
fn an_invariant_sees_the_data() {
    let mut packer = logged::<Packer>(Mode::Parallel);
    let error = packer.inject_all(secs(0), &[1, 2, 3].map(PackerInput::Item)).unwrap_err();
    assert!(matches!(error.cause(), Cause::Invariant { .. }), "{error}");
}

#[test]
fn data_are_shown_as_variables() {
    let mut packer = logged::<Packer>(Mode::Parallel);
    packer.inject(secs(0), PackerInput::Item(7)).unwrap();
    let mut shown = Vec::new();
    packer.inspect(|model| {
        model.variables.for_each_field(&mut |name, value| shown.push(format!("{name} {value}")));
    });
    assert_eq!(shown, ["rounds 0", "parcel Parcel([7])", "left 5s"]);
}

#[atomic(confluent = external_first)]
#[input(add: u32, cancel)]
#[output(before: u32, after: u32)]
#[phase(Summing(sum: u32 = 1), after = 1s)]
#[phase(Telling(sum: u32), after = 0s, entry = sum *= 10)]
#[phase(Idle)]
#[edge(Summing(sum) -> continue, add?(more) / sum += more)]
#[edge(Summing -> Idle, cancel?)]
#[edge(Summing(sum) -> Telling(sum), before!(sum))]
#[edge(Telling(sum) -> Idle, after!(sum))]
struct Late;

#[test]
fn with_external_first_the_action_sees_what_the_mail_made_of_the_data() {
    let mut late = logged::<Late>(Mode::Parallel);
    late.inject(secs(1), LateInput::Add(2)).unwrap();
    late.run().unwrap();
    assert_eq!(late.observer().outputs, ["1s before 1", "1s after 30"]);

    let error = logged::<Late>(Mode::Parallel).inject(secs(1), LateInput::Cancel).unwrap_err();
    assert!(matches!(error.cause(), Cause::NoData { name: "sum", .. }), "{error}");
}

/// The type parameter appears only in a phase.
#[atomic(time = f64)]
#[input(put: T)]
#[output(out: T)]
#[phase(Empty)]
#[phase(Full(held: T), after = 2s)]
#[edge(Empty -> Full(value.clone()), put?(value))]
#[edge(Full(held) -> Empty, out!(held))]
#[derive(Clone)]
struct Slot<T: Clone + std::fmt::Debug>;

#[test]
fn a_fork_has_its_own_data() {
    let mut slot = Simulator::<Slot<String>>::with_config(SlotParams {}, Config::new()).unwrap();
    slot.inject(1.0, SlotInput::Put("a".to_owned())).unwrap();
    let fork = slot.clone();
    slot.run().unwrap();
    assert_eq!((slot.now(), slot.model().held.as_deref()), (3.0, None));
    assert_eq!(fork.model().held.as_deref(), Some("a"));
}

fn remaining(of: u32) -> u32 {
    10 - of
}

/// Uses the word for things of its own.
#[atomic]
#[input(used: u32, told: u32)]
#[phase(On)]
#[edge(On -> continue, used?(used) / self.remaining = remaining(*used))]
#[edge(On -> continue, told?(remaining) [*remaining > 0] / self.remaining += *remaining)]
struct Gauge {
    remaining: u32,
}

#[test]
fn remaining_takes_no_name_that_a_model_has() {
    let mut gauge = logged::<Gauge>(Mode::Parallel);
    gauge.inject_all(secs(1), &[GaugeInput::Used(3), GaugeInput::Told(1)]).unwrap();
    assert_eq!(gauge.model().remaining, 8);
}
