//! Whatever a model holds comes back the same, or is refused when it is saved.

use std::collections::BTreeMap;
use std::ffi::CString;
use std::fmt::Debug;

use devs_core::{Simulator, Time, atomic};
use devs_lab::snapshot::{self, Reason};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[atomic]
#[derive(Serialize, Deserialize)]
#[phase(Keep)]
pub struct Keeper<T> {
    #[param]
    pub kept: T,
}

pub fn saved<T: Serialize>(kept: T) -> Result<Vec<u8>, Reason> {
    snapshot::to_bytes(&Simulator::<Keeper<T>>::new(KeeperParams { kept }).unwrap())
}

fn assert_comes_back<T: Serialize + DeserializeOwned + Debug>(value: T) {
    let expected = format!("{value:?}");
    let restored = snapshot::from_bytes::<Keeper<T>>(&saved(value).unwrap()).unwrap();
    assert_eq!(format!("{:?}", restored.model().kept), expected);
}

#[derive(Debug, Serialize, Deserialize)]
struct Token;

#[derive(Debug, Serialize, Deserialize)]
struct Wrapped(());

#[derive(Debug, Serialize, Deserialize)]
enum Chain {
    End,
    One(Option<Token>),
    Two(u8, Option<()>),
    Link { next: Box<Chain> },
}

#[test]
fn something_empty_is_not_taken_for_nothing() {
    assert_comes_back((Some(()), None::<()>, Some(Token), Some(Wrapped(())), Some(Some(Token))));
    assert_comes_back([Chain::One(Some(Token)), Chain::One(None), Chain::Two(1, Some(()))]);
    assert_comes_back(BTreeMap::from([(None, Some(Token)), (Some(()), None)]));
    assert_comes_back(Some(vec![None::<u8>]));
}

#[test]
fn extremes_come_back() {
    assert_comes_back([f64::NAN, f64::INFINITY, -0.0, f64::MIN_POSITIVE, 0.1 + 0.2]);
    assert_comes_back((u128::MAX, i128::MIN, 0.1_f32, '𝄞', "long ".repeat(5_000)));
    assert_comes_back([Time::INFINITY, Time::MAX, Time::MAX * 2, Time::INFINITY - Time::INFINITY]);
}

/// serde reads this without knowing what comes next.
#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "kind")]
enum Tagged {
    Mixed {
        all: (i8, f32, bool, Option<Token>, Option<u8>),
        bytes: Option<CString>,
        #[serde(flatten)]
        rest: BTreeMap<String, Chain>,
    },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "kind")]
struct Named {
    bytes: CString,
}

#[test]
fn tagged_and_flattened_values_come_back() {
    let rest = BTreeMap::from([("a".to_owned(), Chain::End), ("b".to_owned(), Chain::One(None))]);
    assert_comes_back(Tagged::Mixed { all: (-1, 0.5, true, Some(Token), None), bytes: None, rest });
    assert_comes_back(Named { bytes: c"bytes".into() });
}

#[test]
fn what_would_not_come_back_is_refused_with_its_field() {
    let reason = saved(Some(None::<u8>)).unwrap_err().to_string();
    assert!(reason.contains("`kept` holds `Some(None)`"), "{reason}");

    let chain = |links| (0..links).fold(Chain::End, |next, _| Chain::Link { next: next.into() });
    snapshot::from_bytes::<Keeper<Chain>>(&saved(chain(7_990)).unwrap()).unwrap();
    assert!(saved(chain(8_000)).unwrap_err().to_string().contains("nested too deeply"));
}
