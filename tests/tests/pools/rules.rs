//! When changes take effect, and what handles reach.

use devs_core::{
    Atomic, Cause, Config, Handle, Outcome, Ports, Simulator, Time, atomic, coupled, time,
};
use serde::{Deserialize, Serialize};

use crate::{MODES, build};

/// Counts pings, and rings after ten seconds.
#[atomic]
#[input(ping, end)]
#[output(ring)]
#[phase(Waiting, after = 10s)]
#[phase(Rung)]
#[edge(Waiting -> Rung, ring!)]
#[edge(_ -> continue, ping? / self.pings += 1)]
#[stat(life: Time = total)]
#[finish(self.finished += 1)]
#[derive(Clone, Serialize, Deserialize)]
pub struct Guest {
    #[param(default = 1, check = size > 0)]
    size: u32,
    #[stat(reset)]
    pings: u64,
    #[stat]
    finished: u64,
}

coupled! {
    #[input(open: u32, close: u64, ping: u64, all, call: Handle<Guest>, other)]
    #[output(ring: u64)]
    #[select(|due| due.last())]
    #[stat(
        counts: [u64; 4] = [guests.alive, guests.started, guests.ended, guests.undelivered],
        pings: u64 = guests.sum(|guest| guest.pings),
        finished: u64 = guests.sum(|guest| guest.finished),
        life: Time = guests.sum(|guest| guest.life),
        oldest: Option<Time> = guests.living().next().map(|guest| guest.life),
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Inn {
        #[pool]
        pub guests: [Guest; 3],
        #[pool]
        pub others: [Guest; 1],
    }

    self.open(size)   -> guests.new { size: *size };
    self.other        -> others.new;
    self.close(guest) -> guests.end(guest);
    self.ping(guest)  -> guests[guest].ping via |_| ();
    self.call(guest)  -> guests[guest].ping via |_| ();
    self.all          -> guests[*].ping;
    guests[g].ring    -> self.ring via |_| g.number();
}

use InnInput::{All, Call, Close, Open, Other, Ping};

#[test]
fn a_member_lives_from_the_end_of_one_step_to_the_end_of_another() {
    for mode in MODES {
        let mut inn = build::<Inn>(InnParams {}, mode);
        inn.inject_all(time!(1s), &[Open(1), Ping(0), All]).unwrap();
        inn.inject(time!(1s), Ping(0)).unwrap();
        inn.inject_all(time!(3s), &[Close(0), Close(0), Ping(0), All]).unwrap();
        inn.inject_all(time!(3s), &[Ping(0), Close(0)]).unwrap();
        let stats = inn.finish().unwrap();
        assert_eq!((stats.counts, stats.pings), ([0, 1, 1, 3], 3));
        assert_eq!((stats.finished, stats.life), (1, time!(2s)));
    }
}

#[test]
fn a_handle_never_reaches_a_successor_or_another_pool() {
    let mut inn = Simulator::<Inn>::new(InnParams {}).unwrap();
    inn.inject_all(time!(0s), &[Open(1), Other]).unwrap();
    let (first, _) = inn.model().guests.iter().next().unwrap();
    let (stranger, _) = inn.model().others.iter().next().unwrap();
    for guest in 0..20 {
        inn.inject_all(time!(1s), &[Close(guest), Open(1)]).unwrap();
        inn.inject(time!(1s), Call(first)).unwrap();
    }
    assert!(inn.model().guests.get(first).is_none() && inn.model().others.get(first).is_none());
    assert!(inn.model().others.get(stranger).is_some());
    let stats = inn.stats_so_far().unwrap();
    assert_eq!((stats.counts, stats.pings), ([1, 21, 20, 20], 0));
    let error = inn.inject(time!(1s), Call(stranger)).unwrap_err();
    assert!(matches!(error.cause(), Cause::ForeignHandle { .. }), "{error}");
}

#[test]
fn the_oldest_comes_first_unless_select_says_otherwise() {
    for (mode, expected) in MODES.into_iter().zip([[1, 2, 3], [3, 2, 1]]) {
        let mut rung = Vec::new();
        let mut inn =
            build::<Inn>(InnParams {}, mode).on_output(|_, InnOutput::Ring(n)| rung.push(*n));
        for inputs in [&[Open(1), Open(1), Open(1)][..], &[Close(0)], &[Open(1)]] {
            inn.inject_all(time!(0s), inputs).unwrap();
        }
        inn.run().unwrap();
        drop(inn);
        assert_eq!(rung, expected);
    }
}

#[test]
fn a_warm_up_forgets_the_members_that_ended_in_it() {
    let mut inn =
        Simulator::<Inn>::with_config(InnParams {}, Config::new().warm_up(time!(5s))).unwrap();
    inn.inject_all(time!(1s), &[Open(1), Open(1), Open(1)]).unwrap();
    inn.inject_all(time!(2s), &[All, Close(0), Ping(9)]).unwrap();
    inn.inject_all(time!(6s), &[All, Close(1)]).unwrap();
    inn.inject(time!(7s), Open(1)).unwrap();
    inn.run_until(time!(9s)).unwrap();
    let stats = inn.finish().unwrap();
    assert_eq!((stats.counts, stats.pings, stats.finished), ([2, 1, 1, 0], 2, 3));
    assert_eq!((stats.life, stats.oldest), (time!(1s) + time!(4s) + time!(2s), Some(time!(4s))));
}

#[test]
fn errors_name_the_member_or_the_pool() {
    let failure = |inputs: &[InnInput]| {
        let mut inn = Simulator::<Inn>::new(InnParams {}).unwrap();
        inn.inject(time!(1s), Open(1)).unwrap();
        let error = inn.inject_all(time!(2s), inputs).unwrap_err();
        assert_eq!(inn.step(), Err(error.clone()));
        error.to_string()
    };
    assert_eq!(
        failure(&[Open(0)]),
        "at 2s, in `inn.guests[1]`: parameter `size` is 0, but must satisfy `size > 0`"
    );
    let full = failure(&[Close(0), Open(1), Open(1), Open(1)]);
    assert!(full.starts_with("at 2s, in `inn`: the pool `guests` is full at 3 members"), "{full}");
}

/// Waits for all its mail, so it settles in the step that ends it.
#[derive(Ports)]
#[input(word: u64)]
struct Reader {
    #[stat]
    sum: u64,
}

impl Atomic for Reader {
    fn time_advance(&self) -> Time {
        Time::INFINITY
    }

    fn output(&self, _: &mut ReaderOutbox) {}

    fn internal(&mut self) -> Outcome {
        Ok(())
    }

    fn external(&mut self, _: Time, inbox: &ReaderInbox) -> Outcome {
        self.sum += inbox.word.iter().sum::<u64>();
        Ok(())
    }
}

coupled! {
    #[input(join: u8, leave: u64, post: (u8, u64))]
    #[stat(sum: u64 = readers.sum(|it| it.sum), links: usize = topics.len())]
    struct Board {
        #[pool]
        readers: Vec<Reader>,
        #[links]
        topics: u8 -> readers,
    }

    self.join(topic)  -> readers.new(reader) {} then topics.add(topic, reader);
    self.leave(n)     -> readers.end(n);
    self.post(&(topic, word)) -> readers[r].word for r in topics.from(topic) via |_| word;
}

coupled! {
    #[input(found, close: u64, join: (u64, u8), post: (u8, u64))]
    #[stat(sum: u64 = boards.sum(|it| it.sum))]
    struct Site {
        #[pool]
        boards: Vec<Board>,
    }

    self.found         -> boards.new;
    self.close(n)      -> boards.end(n);
    self.join((n, _))  -> boards[n].join via |(_, topic)| *topic;
    self.post          -> boards[*].post;
}

#[test]
fn links_change_between_steps_and_go_with_their_members() {
    use BoardInput::{Join, Leave, Post};
    for mode in MODES {
        let mut board = build::<Board>(BoardParams {}, mode);
        board.inject_all(time!(1s), &[Join(1), Join(1), Join(2), Post((1, 1))]).unwrap();
        board.inject_all(time!(2s), &[Leave(0), Post((1, 10)), Post((2, 100))]).unwrap();
        board.inject(time!(3s), Post((1, 1_000))).unwrap();
        let stats = board.finish().unwrap();
        assert_eq!((stats.sum, stats.links), (1_120, 2));
    }
}

#[test]
fn a_member_can_have_a_pool_whose_members_end_with_it() {
    use SiteInput::{Close, Found, Join, Post};
    for mode in MODES {
        // Room for the site, and two boards with two readers each.
        let mut site =
            Simulator::<Site>::with_config(SiteParams {}, Config::new().mode(mode).max_models(7))
                .unwrap();
        site.inject(time!(0s), Found).unwrap();
        for old in 0..50 {
            site.inject_all(time!(0s), &[Found, Join((old, 1)), Join((old, 1))]).unwrap();
            site.inject_all(time!(0s), &[Close(old), Post((1, 1)), Join((old, 1))]).unwrap();
        }
        assert_eq!(site.finish().unwrap().sum, 100);
    }
}
