//! Messages with a column for each field.

use std::io::Cursor;

use devs_core::{Observer, Time, atomic, time};
use devs_lab::input::{InputError, Inputs};
use devs_lab::realtime::Recorder;
use serde::Deserialize;

use crate::models::assert_refused;
use crate::shapes::{Job, job};

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Reading {
    place: (i8, i8),
    value: f64,
}

#[atomic]
#[input(job: Job, reading: Reading, bell)]
#[phase(Wait)]
pub struct Bench;

fn read(file: &str, port: Option<&str>) -> Result<Vec<(Time, BenchInput)>, InputError> {
    Inputs::<Bench>::read("bench.csv", Cursor::new(file.to_owned()), port)?.collect()
}

#[test]
fn every_form_of_table_takes_fields() {
    let expected = [(time!(1s), BenchInput::Job(job(7, time!(90s))))];
    for (file, port) in [
        ("time,port,id,size\n1,job,7,90\n", None),
        ("time,port,value,id,size,note\n1,job,,7,1.5min,NA\n", None),
        ("time;job.id;job.size (min);bell\n1;7;1,5;\n2;;;\n", None),
        ("time,id,size\n1,7,90\n", None),
        ("Size Time ID\n90 1 7\n", Some("job")),
        ("\"time\",\"id\",\"size\"\n\"1\",1,7,90\n", None),
        ("time,job\n1,\"{id: 7, size: 90}\"\n", None),
        ("1 {id: 7, size: 90}\n", Some("job")),
    ] {
        assert_eq!(read(file, port).unwrap(), expected, "{file}");
    }
}

#[test]
fn a_field_can_have_parts_or_be_called_value() {
    let expected = [(time!(1s), BenchInput::Reading(Reading { place: (2, -3), value: 0.5 }))];
    assert_eq!(read("time,place.0,place.1,value\n1,2,-3,0.5\n", None).unwrap(), expected);
    assert_eq!(read("time,port,value,place\n1,reading,.5,\"(2, -3)\"\n", None).unwrap(), expected);
}

#[test]
fn a_wrong_field_is_named_and_a_misspelt_column_noted() {
    assert_refused(read("time,id,size\n1,7,1\n2,x,1\n", None), 3, "`x` for `job.id`");
    assert_refused(read("time,id,size\n1,7,\n", None), 2, "missing field `size`");
    assert_refused(read("time,port,value,id\n1,job,3,7\n", None), 2, "both a value and fields");
    let inputs = Inputs::<Bench>::read("b.csv", &b"time,id,size,nots\n1,7,1,a\n"[..], None);
    assert_eq!(inputs.unwrap().notes(), ["b.csv: column `nots` is not read"]);
}

#[test]
fn a_record_of_structs_replays() {
    let input = BenchInput::Job(Job { note: Some("a \"b\", c".into()), ..job(7, time!(1ns)) });
    let mut recorder = Recorder::new(Vec::new());
    Observer::<Bench>::input(&mut recorder, time!(2s), &input);
    let record = String::from_utf8(recorder.finish().unwrap()).unwrap();
    assert_eq!(read(&record, None).unwrap(), [(time!(2s), input)]);
}
