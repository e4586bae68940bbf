//! Each job of a fixed schedule leaves when it does in Ciw. See `data/README.md`.

use devs_core::blocks::{
    Discipline, Offer, Replay, Routed, ShortestLine, Station, StationParams, Table, Timing,
};
use devs_core::{Config, Message, Model, Output, Simulator, Time, coupled, time};
use serde_json::{Value, from_value};

use crate::models::{Caller, MODES};

fn data(name: &str) -> Value {
    serde_json::from_str::<Value>(include_str!("../../data/stations.json")).unwrap()[name].take()
}

fn callers(is_impatient: bool) -> Table<Caller> {
    let rows: Vec<(i64, usize, i64, i64)> = from_value(data("jobs")).unwrap();
    let callers = rows.into_iter().map(|(arrival, class, service, patience)| {
        let [arrival, service, patience] = [arrival, service, patience].map(Time::from_micros);
        Caller { arrival, class, service, patience: is_impatient.then_some(patience) }
    });
    Vec::from_iter(callers).into()
}

/// `M` sends each job as it leaves, on a port that says how.
#[track_caller]
fn assert_as_in_ciw<M: Model<Time = Time, Params: Clone>>(
    name: &str,
    params: &M::Params,
    caller: fn(Output<'_, M>) -> Caller,
) {
    let expected: Vec<(String, i64)> = from_value(data(name)).unwrap();
    let expected = expected.iter().map(|(end, at)| {
        (
            if end == "service" {
                "out"
            } else if end == "renege" {
                "gave_up"
            } else {
                "overflow"
            },
            Time::from_micros(*at),
        )
    });
    for mode in MODES {
        let mut ends = Vec::new();
        let simulator = Simulator::<M>::with_config(params.clone(), Config::new().mode(mode));
        let mut simulator = simulator.unwrap().on_output(|at, output| {
            ends.push((caller(output).arrival, (M::INFO.outputs[output.port()].name, at)));
        });
        simulator.run_until(time!(2000s)).unwrap();
        ends.sort();
        let ends = Vec::from_iter(ends.into_iter().map(|(_, end)| end));
        assert_eq!(ends, Vec::from_iter(expected.clone()), "{name}, {mode:?}");
    }
}

coupled! {
    #[output(out: Caller, gave_up: Caller, overflow: Caller)]
    struct Desk {
        #[param]
        jobs: Table<Caller>,
        #[param]
        params: StationParams,
        door: Replay<Caller> = { jobs },
        station: Station<Caller> = { ..params },
    }
    door.out -> station.job;
    station.out -> self.out;
    station.gave_up -> self.gave_up;
    station.overflow -> self.overflow;
}

#[test]
fn each_way_of_running_one_station() {
    use Discipline::{Lifo, Priority, Shortest};
    let with = |servers| StationParams { servers, ..Default::default() };
    let ranked =
        |servers| StationParams { discipline: Priority, preemptive: true, ..with(servers) };
    let shifts = |servers| StationParams {
        shifts: [(time!(20s), servers), (time!(10s), 0)].into(),
        ..with(0)
    };
    let breakdowns =
        StationParams { uptime: time!(20s).into(), repair: Timing::fixed(time!(10s)), ..with(3) };
    for (name, params) in [
        ("fifo", with(2)),
        ("lifo", StationParams { discipline: Lifo, ..with(2) }),
        ("shortest", StationParams { discipline: Shortest, ..with(2) }),
        ("priority", StationParams { discipline: Priority, ..with(2) }),
        ("resume", ranked(2)),
        ("restart", StationParams { restarts: true, ..ranked(3) }),
        ("patience", with(1)),
        ("capacity", StationParams { capacity: 2, ..with(2) }),
        ("baulking", StationParams { baulking: [0.0, 0.0, 0.0, 1.0].into(), ..with(1) }),
        ("overtime", shifts(3)),
        ("shifts", StationParams { overtime: false, ..shifts(3) }),
        ("shifts_restart", StationParams { overtime: false, restarts: true, ..shifts(4) }),
        // Breakdowns at fixed times are shifts without servers.
        ("shifts", breakdowns),
    ] {
        let params = DeskParams { jobs: callers(name == "patience"), params };
        assert_as_in_ciw::<Desk>(name, &params, |output| {
            let (DeskOutput::Out(job) | DeskOutput::GaveUp(job) | DeskOutput::Overflow(job)) =
                output;
            *job
        });
    }
}

/// The second station takes as long as the job's patience.
fn second_leg(mut offer: Offer<Caller>, jobs: &[Caller]) -> Offer<Caller> {
    let twin = jobs.iter().find(|job| job.arrival == offer.job.arrival);
    offer.job.service = twin.and_then(|job| job.patience).unwrap();
    offer
}

coupled! {
    #[output(out: Caller)]
    struct Tandem {
        #[constant(callers(true))]
        impatient: Table<Caller>,
        door: Replay<Caller> = { jobs: callers(false) },
        first: Station<Caller> = { servers: 3, blocking: true },
        second: Station<Caller> = { servers: 2, capacity: 1 },
    }
    door.out -> first.job;
    first.offer -> second.offered via |offer| second_leg(*offer, impatient);
    second.taken -> first.unblock;
    second.out -> self.out;
}

#[test]
fn blocking() {
    assert_as_in_ciw::<Tandem>("blocking", &TandemParams {}, |TandemOutput::Out(job)| *job);
}

coupled! {
    #[output(out: Caller)]
    struct Tills {
        door: Replay<Caller> = { jobs: callers(false) },
        chooser: ShortestLine<Caller> = { lanes: 2 },
        tills: [Station<Caller>; 2],
    }
    door.out -> chooser.job;
    chooser.out(next) -> tills[next.lane].job via Routed::into_job;
    tills[i].left -> chooser.left via |_| i;
    tills[*].out -> self.out;
}

#[test]
fn the_shortest_line() {
    assert_as_in_ciw::<Tills>("shortest_line", &TillsParams {}, |TillsOutput::Out(job)| *job);
}
