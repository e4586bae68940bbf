//! The flags that were given, by their names without the dashes.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use lexopt::{Arg, Parser};

use super::flags::Flag;
use crate::realtime::Speed;
use crate::support::{excerpt, near_name, plain_number};

/// The flags that make an experiment.
pub(super) const EXPERIMENT: [&str; 5] =
    ["replications", "sweep", "results", "precision", "follow"];

/// Each flag and its value, which has been checked.
#[derive(Clone)]
pub(super) struct Args(Vec<(&'static Flag, OsString)>);

impl Args {
    /// Reads the rest of the command line. Gives `None` if that asks for help.
    pub fn read(parser: &mut Parser) -> Result<Option<Self>, String> {
        let mut args = Self(Vec::new());
        while let Some(arg) = parser.next().map_err(|error| error.to_string())? {
            let flag = match arg {
                Arg::Short('h') | Arg::Long("help") => return Ok(None),
                Arg::Long(name) => Flag::named(name),
                _ => None,
            };
            let flag = flag.ok_or_else(|| unexpected(&arg))?;
            if args.has(flag.name) && !flag.repeats {
                return Err(format!("'{}' cannot be used multiple times", flag.usage()));
            }
            args.0.push((flag, read_value(parser, flag)?));
        }
        for (flag, _) in &args.0 {
            if let Some(needed) = flag.needs.filter(|it| !args.has(it)).and_then(Flag::named) {
                return Err(format!("'{}' needs '{}'", flag.usage(), needed.usage()));
            }
        }
        Ok(Some(args))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(flag, _)| flag.name == name)
    }

    pub fn files(&self, name: &str) -> Vec<&Path> {
        let given = self.0.iter().filter(|(flag, _)| flag.name == name);
        given.map(|(_, value)| Path::new(value)).collect()
    }

    pub fn file(&self, flag: &str) -> Option<&Path> {
        self.files(flag).pop()
    }

    pub fn texts(&self, flag: &str) -> Vec<&str> {
        self.files(flag).iter().filter_map(|value| value.to_str()).collect()
    }

    pub fn text(&self, flag: &str) -> Option<&str> {
        self.file(flag)?.to_str()
    }

    pub fn count(&self, flag: &str) -> Option<u64> {
        count(self.text(flag)?).ok()
    }

    pub fn is_search(&self) -> bool {
        self.has("verify") || self.has("replay")
    }

    /// Puts a flag from a file before the others, unless one of them takes its place.
    #[cfg(feature = "verify")]
    pub fn add_first(&mut self, name: &str, value: &str) -> Result<(), String> {
        let flag = Flag::named(name).ok_or("there is no such flag")?;
        let given = if flag.value.is_empty() { String::new() } else { format!("={value}") };
        let mut parser = Parser::from_args([format!("--{name}{given}")]);
        let _the_name = parser.next();
        if flag.repeats || !self.has(name) {
            self.0.insert(0, (flag, read_value(&mut parser, flag)?));
        }
        Ok(())
    }

    pub fn is_experiment(&self) -> bool {
        EXPERIMENT.iter().any(|flag| self.has(flag))
    }

    /// Whether the flags ask only about the model's structure, which takes no run.
    pub fn needs_no_run(&self) -> bool {
        let mut given = self.0.iter().map(|(flag, _)| flag.name);
        (self.has("diagram") || self.has("check"))
            && given.all(|flag| ["diagram", "diagram-only", "check", "json"].contains(&flag))
    }

    pub fn traces_to_terminal(&self) -> bool {
        self.files("trace").contains(&Path::new("-"))
    }

    /// Each `--input`, as its port, if it names one, and its file.
    pub fn input_files(&self) -> Vec<(Option<&str>, &Path)> {
        let files = self.files("input").into_iter().map(|given| {
            let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
            match given.to_str().and_then(|text| text.split_once('=')) {
                Some((port, file)) if is_name(port) && !given.exists() => {
                    (Some(port), file.as_ref())
                }
                _ => (None, given),
            }
        });
        files.collect()
    }
}

fn unexpected(arg: &Arg<'_>) -> String {
    let (text, near) = match arg {
        Arg::Short(letter) => (format!("-{letter}"), None),
        Arg::Long(name) => {
            (format!("--{name}"), near_name(name, Flag::all().iter().map(|it| it.name)))
        }
        Arg::Value(value) => (value.display().to_string(), None),
    };
    let advice = near.map(|near| format!("; did you mean '--{near}'?")).unwrap_or_default();
    format!("unexpected argument '{}'{advice}", excerpt(&text))
}

fn read_value(parser: &mut Parser, flag: &Flag) -> Result<OsString, String> {
    // A time can be negative. Otherwise a dash starts the next flag, unless a number follows it.
    let is_value = |next: &OsStr| match next.as_encoded_bytes() {
        _ if flag.value.is_empty() => false,
        [b'-', b'0'..=b'9', ..] => matches!(flag.value, "TIME" | "SPEED" | "N"),
        [b'-', _, ..] => flag.value == "TIME",
        _ => true,
    };
    let value = parser.optional_value().or_else(|| parser.try_raw_args()?.next_if(is_value));
    let is_file = flag.value.contains("FILE");
    let Some(value) = value.filter(|value| !(is_file && value.is_empty())) else {
        return match flag.value {
            "" | "SPEED" => Ok("1".into()),
            _ => Err(format!("a value is required for '{}'", flag.usage())),
        };
    };
    let fault = match (flag.value, value.to_str()) {
        ("", _) => Some("it takes none".to_owned()),
        (_, None) if !is_file => Some("it is not UTF-8".to_owned()),
        ("N", Some(text)) => count(text).err(),
        ("SPEED", Some(text)) => text.parse::<Speed>().err().map(|error| error.to_string()),
        ("NAME=VALUE", Some(text)) if !text.contains('=') => {
            Some("write NAME=VALUE, with no blank between".to_owned())
        }
        _ => None,
    };
    let Some(fault) = fault else { return Ok(value) };
    let value = excerpt(&value.to_string_lossy());
    Err(format!("invalid value '{value}' for '{}': {fault}", flag.usage()))
}

fn count(text: &str) -> Result<u64, String> {
    plain_number(text).as_deref().unwrap_or(text).parse::<u64>().map_err(|error| error.to_string())
}

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}
