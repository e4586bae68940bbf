use devs_lab::input::Options;

use crate::models::{assert_refused, inputs, notes, read, read_with};

fn log(times: &[&str]) -> String {
    times.iter().fold("time;port\n".to_owned(), |file, time| file + time + ";bell\n")
}

#[track_caller]
fn assert_times(file: &str, options: &Options, expected: &[&str]) {
    let rows = read_with(file, None, options).unwrap_or_else(|error| panic!("{file}: {error}"));
    let times: Vec<_> = rows.iter().map(|row| row.split(' ').next().unwrap()).collect();
    assert_eq!(times, expected, "{file}");
}

#[test]
fn every_spelling_of_a_date_counts_from_its_midnight() {
    for stamp in [
        "2025-07-14T13:30:00",
        "2025-07-14 13:30",
        "2025-07-14 13:30:00,000",
        "2025/07/14 13:30:00.000000",
        "20250714T133000",
        "2025-07-14T13:30:00Z",
        "2025-07-14 13:30:00+02:00",
        "2025-07-14 13:30:00 -0500",
        "2025-07-14 13:30:00 UTC",
        "2025-07-14 13:30:00 CEST",
        "14/07/2025 13:30",
        "14.07.2025, 13:30:00",
        "7/14/25 1:30 PM",
        "7/14/2025 1:30:00\u{202F}p.m.",
        "14-Jul-25 13:30",
        "14 July 2025 13:30",
        "Monday, July 14, 2025 1:30 pm",
    ] {
        let file = log(&[stamp]);
        assert_times(&file, &Options::default(), &["48600s"]);
        assert!(notes(file, None)[0].contains("time 0 is 2025-07-14 00:00:00"), "{stamp}");
    }
}

#[test]
fn durations_and_computed_times_are_rounded_to_the_nanosecond() {
    for (time, expected) in [
        ("0.7999999999999999", "0.8s"),
        ("2.0000000014", "2.000000001s"),
        ("1000000000.0000000016", "1000000000.000000002s"),
        ("1.100000000000000089e+00", "1.1s"),
        ("5.551115123125783e-17", "0s"),
        ("0,333333333333333 min", "20s"),
        ("00:00:01.9999999999", "2s"),
        ("1 days 00:00:05.250000", "86405.25s"),
        ("2 days, 1:00:00", "176400s"),
        ("-1 days +23:59:59", "-1s"),
        ("PT5S", "5s"),
        ("P1DT1H1M0.5S", "90060.5s"),
        ("1H 2M 3S", "3723s"),
        ("1h30min", "5400s"),
        ("90s (~1.5 minutes)", "90s"),
        ("1.5 mins", "90s"),
        ("12:30 AM", "1800s"),
        ("1:00:00 PM", "46800s"),
    ] {
        assert_times(&log(&[time]), &Options::default(), &[expected]);
    }
    for time in ["P1M", "5m", "1m 2d", "-1h 30min", "5 6", "2025-02-30", "2025-07-14 25:00", "."] {
        assert_refused(read(log(&[time]), None), 2, "bad time");
    }
}

#[test]
fn the_header_gives_the_unit() {
    for file in [
        "time (min),port\n1.5,bell",
        "\"time..min.\",\"port\"\n1.5,\"bell\"",
        "Timestamp in ms,port\n90000,bell",
        "time [min] port\n1.5 bell",
        "time (mm:ss),port\n1:30,bell",
        "# time (min), port, value\n1.5,bell",
    ] {
        assert_times(file, &Options::default(), &["90s"]);
    }
    assert_times("time (hh:mm),port\n1:30,bell", &Options::default(), &["5400s"]);
}

#[test]
fn a_date_can_have_a_column_of_its_own() {
    let file = "Date,Time,Port\n2024-02-28,23:00,bell\n2024-03-01,1:00:00 AM,bell";
    assert_times(file, &Options::default(), &["82800s", "176400s"]);
    assert_times(
        "date,port\n2024-12-31,bell\n2025-01-01,bell",
        &Options::default(),
        &["0s", "86400s"],
    );
    assert_refused(read(format!("{file}\n,2:00,bell"), None), 4, "the date is missing");
    let seconds = "date,time,port\n2024-02-28,5,bell";
    assert!(notes(seconds, None)[0].contains("beside a time of day) is not read"));
    let pandas =
        "date,time,port\n2024-02-28,0 days 01:00:00,bell\n2024-02-29,1900-01-01 01:00,bell";
    assert_times(pandas, &Options::default(), &["3600s", "90000s"]);
}

#[test]
fn a_spreadsheets_count_of_days_does_not_pass_for_seconds() {
    assert!(notes(log(&["45852,5"]), None)[0].contains("read as seconds"));
    assert_refused(read("date,port\n45852,bell", None), 2, "count of days");
    assert_times("date,port\n20250714,bell\n20250715,bell", &Options::default(), &["0s", "86400s"]);
}

#[test]
fn between_blanks_a_date_and_its_time_stay_together() {
    let file = "2025-07-14 01:00:00 up\n2025-07-14 1:00 PM OFF\n2025-07-15 00:00:01 -10";
    assert_eq!(
        read(file, Some("say")).unwrap(),
        ["3600s say up", "46800s say OFF", "86401s say -10"]
    );
    assert_eq!(read("10 May 2026", Some("say")).unwrap(), ["10s say May 2026"]);
    assert_eq!(read("1 days 00:00:05 count 7", None).unwrap(), ["86405s count 7"]);
}

#[test]
fn offsets_count_and_other_changes_of_zone_are_refused() {
    let spring = log(&["2025-03-30 01:59:00+01:00", "2025-03-30 03:01:00+02:00"]);
    assert_times(&spring, &Options::default(), &["7140s", "7260s"]);
    for (second, cause) in [
        ("2025-03-30 03:01 CEST", "time zone"),
        ("2025-03-30 03:01Z", "time zone"),
        ("03:01:00", "it has no date"),
    ] {
        assert_refused(read(log(&["2025-03-30 01:59 CET", second]), None), 3, cause);
    }
}

#[test]
fn the_order_of_day_and_month_is_shown_by_the_file_or_given() {
    let unclear = log(&["01/02/2025", "02/02/2025"]);
    assert_refused(read(&*unclear, None), 2, "--date-order");
    let order = |order| Options::default().date_order(order).unwrap();
    assert_times(&unclear, &order("dmy"), &["0s", "86400s"]);
    assert_times(&unclear, &order("mdy"), &["0s", "2678400s"]);
    let shown_later = log(&["12/01/2025", "13/01/2025"]);
    assert_times(&shown_later, &Options::default(), &["0s", "86400s"]);
    assert_refused(read_with(shown_later, None, &order("mdy")), 3, "month first");
    assert_refused(read(log(&["13/01/2025", "01/14/2025"]), None), 3, "day first");
}

#[test]
fn a_clock_passes_midnight_but_does_not_go_back() {
    let nights = log(&["23:59:00", "00:01:00", "10:00:00 PM", "01:00:00"]);
    assert_times(&nights, &Options::default(), &["86340s", "86460s", "165600s", "176400s"]);
    assert!(notes(nights, None)[0].contains("line 3: the clock passes midnight"));
    assert_refused(read(log(&["17:00:00", "08:00:00"]), None), 3, "add a column `date`");
}

#[test]
fn files_with_dates_have_one_start() {
    let (first, second) = (log(&["2025-07-14 01:00"]), log(&["2025-07-15 01:00"]));
    let open = |file: &str| inputs(file, None).unwrap();
    let error = open(&first).merge(open(&second)).next().unwrap().err().unwrap();
    assert!(error.to_string().contains("--start-date 2025-07-14"), "{error}");
    assert_eq!(open(&first).merge(open(&first)).filter(Result::is_ok).count(), 2);

    let start = |date| Options::default().start_date(date).unwrap();
    assert_times(&second, &start("2025-07-14"), &["90000s"]);
    assert_times(&log(&["2025-07-14 09:00+02:00"]), &start("2025-07-14T06:00Z"), &["3600s"]);
    assert!(Options::default().start_date("1/2/2025").is_err());
}
