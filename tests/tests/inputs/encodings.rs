use devs_lab::input::Options;

use crate::models::{assert_refused, notes, read, read_with};

/// `Да` in Windows-1251, and `表` in Shift-JIS, whose second byte is a backslash.
const CYRILLIC: &[u8] = b"1,bell\n2,say,\xC4\xE0";
const JAPANESE: &[u8] = b"2,say,\x95\x5C";

fn encoding(name: &str) -> Options {
    Options::default().encoding(name).unwrap()
}

#[test]
fn a_given_encoding_is_used_unless_the_file_is_marked() {
    assert_eq!(read_with(CYRILLIC, None, &encoding("cp1251")).unwrap()[1], "2s say Да");
    assert_eq!(read_with(JAPANESE, None, &encoding("Shift-JIS")).unwrap(), ["2s say 表"]);
    assert_eq!(read_with("\u{FEFF}2,say,é", None, &encoding("cp1251")).unwrap(), ["2s say é"]);
    assert_refused(read_with(CYRILLIC, None, &encoding("utf-8")), 2, "not UTF-8");
    assert!(Options::default().encoding("klingon").unwrap_err().to_string().starts_with("unknown"));
}

#[test]
fn a_guess_is_never_silent() {
    let [note] = &notes(CYRILLIC, None)[..] else { panic!("one note is expected") };
    assert!(note.contains("line 2") && note.contains("not UTF-8") && note.contains("--encoding"));
    assert_refused(read(b"1,count,\xC4\xE0", None), 1, "--encoding");
    assert!(notes("2,say,Да", None).is_empty());
}
