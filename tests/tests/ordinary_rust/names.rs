//! The user's names never clash with those of Rust's prelude or of generated code.

use crate::run;

mod keywords {
    use devs_core::{Model, atomic, coupled};

    #[atomic]
    #[input(r#in: u32)]
    #[output(r#yield: u32)]
    #[phase(r#Loop, after = 1s [self.r#move == 0])]
    #[edge(r#Loop -> r#Loop, r#yield!(self.r#type) / self.r#move = 1)]
    #[edge(r#Loop -> continue, r#in?(r#ref) / self.r#static += r#ref)]
    struct Raw {
        #[param(default = 1)]
        r#type: u32,
        r#move: u32,
        #[stat]
        r#static: u32,
    }

    #[atomic]
    #[input(in: u32)]
    #[phase(Idle)]
    #[edge(Idle -> Idle, in?(n) / self.got += n)]
    struct Bare {
        #[stat]
        got: u32,
    }

    coupled! {
        #[stat(r#final: u32 = r#match.r#static + sink.got)]
        struct Net {
            #[param(default = 5)]
            r#type: u32,
            gen: Raw = { r#type },
            r#match: Raw,
            sink: Bare,
        }

        gen.r#yield -> r#match.in;
        r#gen.yield -> sink.r#in;
    }

    #[test]
    fn keywords_as_names() {
        assert_eq!(super::run::<Net>(NetParams::default()).r#final, 10);
        assert_eq!([Raw::INFO.inputs[0].name, Raw::INFO.params[0].name], ["in", "type"]);
    }
}

#[allow(dead_code, non_camel_case_types, unused_macros, reason = "they are only in the way")]
mod shadows {
    struct Result;
    struct Option;
    struct Box;
    struct Model;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct bool;
    struct str;
    trait Clone {}
    trait Default {}
    trait Sized {}
    trait Iterator {}
    mod core {}
    mod devs_core {}
    macro_rules! matches {
        () => {};
    }

    #[derive(::core::clone::Clone, Copy, Default, Debug, PartialEq)]
    struct Time(u8);

    #[derive(::core::clone::Clone, Copy, Default, Debug, PartialEq)]
    enum State {
        #[default]
        Cold,
        Warm,
    }

    #[::devs_core::atomic]
    #[input(heard: Time)]
    #[output(said: Time)]
    #[phase(State, after = 1s)]
    #[phase(Result)]
    #[edge(State -> Result, said!(self.time))]
    #[edge(_ -> continue, heard?(&Time(3)) / self.state = State::Warm)]
    struct Phase {
        #[param]
        time: Time,
        #[stat]
        state: State,
    }

    ::devs_core::coupled! {
        #[stat(state: State = ports[1].state)]
        struct Network {
            model: Phase = { time: Time(3) },
            ports: [Phase; 2] = { time: Time(0) },
        }

        model.said -> ports[1].heard;
    }

    #[test]
    fn items_named_like_the_preludes() {
        assert_eq!(super::run::<Network>(NetworkParams {}).state, State::Warm);
    }
}

mod methods {
    use devs_core::{Time, atomic, time};

    #[atomic]
    #[phase(Ready, after = time!(2s) + 1s)]
    #[phase(Done)]
    #[edge(Ready -> Done / self.finish(); self.send(now))]
    struct Busy {
        #[param(default = devs_core::time!(1min))]
        complete: Time,
        #[stat]
        total: Time,
    }

    impl Busy {
        fn finish(&mut self) {
            self.total += self.complete;
        }

        fn send(&mut self, now: Time) {
            self.total += now;
        }
    }

    #[test]
    fn methods_named_like_the_runtimes_and_the_time_macro() {
        assert_eq!(super::run::<Busy>(BusyParams::default()).total, time!(63s));
    }
}

mod indices {
    use devs_core::{atomic, coupled};

    #[atomic]
    #[input(heard: usize)]
    #[output(said: usize)]
    #[phase(Ready, after = 1s)]
    #[phase(Done)]
    #[edge(Ready -> Done, said!(self.number))]
    #[edge(_ -> continue, heard?(number) / self.heard.push(*number))]
    struct Voice {
        #[param(default = 0)]
        number: usize,
        #[stat]
        heard: Vec<usize>,
    }

    coupled! {
        #[stat(heard: [Vec<usize>; 3] = ears.map(|ear| ear.heard))]
        struct Choir {
            #[param] leader: usize,
            #[param] k: usize,
            voices: [Voice; 4] = |number| { number },
            ears: [Voice; 3],
        }

        voices[leader].said -> ears[0].heard;
        voices[(k)].said    -> ears[1].heard;
        voices[j].said      -> ears[2].heard for j in [0, 3];
    }

    #[test]
    fn a_senders_index_that_already_has_a_meaning_keeps_it() {
        let heard = super::run::<Choir>(ChoirParams { leader: 2, k: 1 }).heard;
        assert_eq!(heard, [vec![2], vec![1], vec![0, 3]]);
    }
}

/// Has methods with the names that the runtime might have given its own.
#[devs_core::atomic]
#[phase(Run, after = self.after())]
#[edge(Run -> Run, / self.sum = self.start() + self.timer() + self.send() + self.act())]
struct Namesake {
    sum: u32,
}

macro_rules! ones {
    ($($name:ident)*) => {
        impl Namesake {
            $(fn $name(&self) -> u32 { 1 })*
        }
    };
}
ones!(start timer send act);

impl Namesake {
    fn after(&self) -> devs_core::Time {
        devs_core::time!(2s)
    }
}

#[test]
fn a_method_can_have_any_name() {
    let mut namesake = devs_core::Simulator::<Namesake>::new(NamesakeParams {}).unwrap();
    assert_eq!(namesake.step().unwrap(), Some(devs_core::time!(2s)));
    assert_eq!(namesake.model().sum, 4);
}
