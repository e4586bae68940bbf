use std::fs;

use devs_core::{Time, atomic};
use devs_lab::input::{InputError, Options, read_params, read_params_with};

use crate::models::{assert_refused, utf16};

#[atomic]
#[phase(Wait)]
#[allow(dead_code, reason = "only its parameters are read")]
pub struct Plant {
    #[param]
    period: Time,
    #[param(default = 1)]
    lanes: u64,
    #[param(default = String::new())]
    name: String,
}

fn read(name: &str, contents: impl AsRef<[u8]>) -> Result<(String, u64, String), InputError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, contents).unwrap();
    read_params::<Plant>(path).map(|params| (params.period.to_string(), params.lanes, params.name))
}

const TOML: &str = "# A plant\nperiod = \"1.5 min\"\nlanes = 1_000\nname = 'café'\n";
const JSON: &str = "{\n\"period\": 90,\n\"lanes\": 1e3,\n\"name\": \"caf\\u00e9\"\n}";

#[test]
fn toml_and_json_give_the_same_parameters_however_they_are_saved() {
    for (name, file) in [
        ("p.toml", TOML.into()),
        ("p.toml", format!("\u{FEFF}{}", TOML.replace('\n', "\r\n")).into_bytes()),
        ("p.toml", utf16(&format!("\u{FEFF}{TOML}"), u16::to_le_bytes)),
        ("p.toml", b"period = 00:01:30\nlanes = 0x3E8\nname = 'caf\xE9'".to_vec()),
        ("p.json", JSON.into()),
        ("p.json", utf16(JSON, u16::to_le_bytes)),
        ("p.txt", format!("// A plant\n{}", JSON.replace("\n}", ", /* end */}")).into_bytes()),
    ] {
        assert_eq!(read(name, file).unwrap(), ("90s".to_owned(), 1000, "café".to_owned()));
    }
}

#[test]
fn another_encoding_can_be_given_and_is_suggested() {
    // The second byte of `表` in Shift-JIS is a backslash, which spoils the closing quote.
    let contents = b"period = 1\nname = \"\x95\x5C\"";
    assert_refused(read("p.toml", contents), 2, "--encoding");
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, contents).unwrap();
    let options = Options::default().encoding("shift_jis").unwrap();
    assert_eq!(read_params_with::<Plant>(&file, &options).unwrap().name, "表");
}

#[test]
fn long_numbers_are_not_rounded() {
    let expected = ("1000000000.000000001s".to_owned(), u64::MAX, String::new());
    let json = r#"{"period": 1000000000.000000001, "lanes": 18446744073709551615}"#;
    assert_eq!(read("p.json", json).unwrap(), expected);
    let toml = "period = 1000000000.000000001\nlanes = 18446744073709551615";
    assert_eq!(read("p.toml", toml).unwrap(), expected);
}

#[test]
fn a_wrong_setting_is_named_with_its_line() {
    for (line, cause) in [
        ("peroid = 3", "unknown parameter `peroid`; did you mean `period`?"),
        ("period = 3s", "in quotes: period = \"3s\""),
        ("period = \"soon\"", "bad value `soon` for parameter `period` (Time)"),
        ("lanes = 3", "duplicate"),
        ("[plant]", "unknown parameter `plant`"),
        ("[name]", "is given a table"),
    ] {
        assert_refused(read("p.toml", format!("lanes = 2\n{line}\n")), 2, cause);
    }
    for (line, cause) in [
        (r#""peroid": 3}"#, "did you mean `period`?"),
        (r#""period": 3s}"#, "in double quotes"),
        (r#""period": null}"#, "leave it out"),
        (r#""lanes": 3}"#, "already set on line 1"),
        (r#""period": 3"#, "the file ends"),
        (r#""period": 3} {}"#, "nothing after"),
    ] {
        assert_refused(read("p.json", format!("{{\"lanes\": 2,\n{line}\n")), 2, cause);
    }
}

#[test]
fn a_missing_parameter_and_an_oversized_file_are_refused() {
    assert!(read("p.toml", "").unwrap_err().to_string().contains("`period` has no default"));
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((256 << 20) + 1).unwrap();
    assert!(read_params::<Plant>(&file).unwrap_err().to_string().contains("limit of 256 MiB"));
}
