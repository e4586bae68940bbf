use crate::models::{assert_refused, notes, read};

#[test]
fn a_port_can_have_a_column_of_its_own() {
    for file in [
        "time,count,bell\n0,7,\n5,,1\n6,8,x",
        "Bell;Time;Count\nFALSE;0;7\nTRUE;5\nTRUE;6;8",
        ",time,count,bell\n0,0.0,7.0,0.0\n1,5.0,NaN,1.0\n2,5.5,,\n3,6.0,8.0,1.0",
        "\"\",\"time\",\"count\",\"bell\"\n\"1\",0,7,NA\n\"2\",5,NA,1\n\"3\",6,8,1",
        "\"time\" \"count\" \"bell\"\n\"1\" 0 7 NA\n\"2\" 5 NA 1\n\"3\" 6 8 1",
    ] {
        let mut rows = read(file, None).unwrap_or_else(|error| panic!("{file}: {error}"));
        rows.sort();
        assert_eq!(rows, ["0s count 7", "5s bell ", "6s bell ", "6s count 8"], "{file}");
    }
    for port in [None, Some("count")] {
        assert_eq!(read("time,count\n3,2", port).unwrap(), ["3s count 2"]);
    }
    assert_eq!(read("time,count,bell\n3,2,1", Some("bell")).unwrap(), ["3s bell "]);
}

#[test]
fn no_value_is_no_message_unless_it_is_quoted_text() {
    let file = "time,level,say\n1,NaN,NA\n2,NA,\"NA\"\n3,\"\",\"\"";
    assert_eq!(read(file, None).unwrap(), ["2s say NA"]);
    assert_eq!(read("1,bell,NA\n2,say,NA", None).unwrap(), ["1s bell ", "2s say NA"]);
    assert_refused(read("1,count,NA", None), 1, "needs a value");
    assert_refused(read("1,\"say\",NA", None), 1, "needs a value");
}

#[test]
fn every_column_that_is_not_read_is_named() {
    for (file, port, note) in [
        ("id,time,port,value,Day\n1,0,bell,,3", None, "columns `id`, `Day` are not read"),
        (",time,port\n0,0,bell", None, "column 1 (with no name) is not read"),
        ("time,port,value,\n0,level,1\n1,level,1,5", None, "column 4 (with no name) is not read"),
        ("time,bell,cuont\n0,1,2", None, "column `cuont` (did you mean `count`?) is not read"),
        ("time,bell,count\n0,1,2", Some("bell"), "column `count` is not read"),
    ] {
        assert_eq!(notes(file, port), [format!("desk.csv: {note}")]);
    }
    assert!(notes("time,port,value,,\n0,bell,,,", None).is_empty());
}

#[test]
fn a_wrong_column_is_explained() {
    for (file, port, line, cause) in [
        ("time,cuont\n0,1", None, 1, "did you mean `count`?"),
        ("time,weight\n0,1", None, 1, "none that is named after a port (`level`"),
        ("time,weight\n0,1", Some("count"), 1, "no column `value` or `count`"),
        ("time (weeks),count\n0,1", None, 1, "unknown unit"),
        ("time,count,Count\n0,1,2", None, 1, "two columns"),
        ("time,bell\n0,2", None, 2, "is a signal"),
        ("time count level\n0       5", None, 2, "write NA"),
    ] {
        assert_refused(read(file, port), line, cause);
    }
}

#[test]
fn two_values_are_not_one_number() {
    assert_refused(read("5 2 750", Some("count")), 1, "two values");
    assert_refused(read("5 level 2 750.5", None), 1, "two values");
    assert_refused(read("0,5 250", Some("count")), 1, "two values");
    assert_eq!(read("5 \"2 750\"", Some("count")).unwrap(), ["5s count 2750"]);
    assert_eq!(read("5 2 750", Some("say")).unwrap(), ["5s say 2 750"]);
}
