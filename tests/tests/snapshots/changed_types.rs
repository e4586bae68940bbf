//! Nothing that is stored is dropped without a word, however deep it lies.

use std::collections::BTreeMap;

use devs_core::{Simulator, atomic};
use devs_lab::snapshot::{self, Reason};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::values::{Keeper, saved};

fn read_as<New: DeserializeOwned>(old: impl Serialize) -> Result<Simulator<Keeper<New>>, Reason> {
    snapshot::from_bytes(&saved(old).unwrap())
}

#[derive(Serialize, Deserialize)]
struct Old {
    weight: u8,
}

#[derive(Serialize)]
enum OldEvent {
    Load { weight: u8 },
    Stop(u8),
}

#[derive(Deserialize)]
struct Parcel {
    mass: Option<u8>,
}

#[derive(Deserialize)]
#[allow(dead_code, reason = "it is never read successfully")]
enum Event {
    Load {
        #[serde(default)]
        mass: u8,
    },
    Stop,
}

#[test]
fn a_stored_field_that_is_not_read_is_named() {
    type Deep<T> = BTreeMap<u8, Vec<Option<T>>>;
    let deep = Deep::from([(1, vec![None, Some(Old { weight: 5 })])]);
    for (reason, expected) in [
        (
            read_as::<Deep<Parcel>>(deep).err(),
            "`Parcel` in `kept` no longer has the field `weight`",
        ),
        (read_as::<Event>(OldEvent::Load { weight: 5 }).err(), "no longer has the field `weight`"),
        (read_as::<Event>(OldEvent::Stop(5)).err(), "`Event::Stop` in `kept` no longer has fields"),
        (read_as::<(u8, u8)>((1, 2, 3)).err(), "`kept` holds more items"),
    ] {
        let reason = reason.expect(expected);
        assert!(matches!(reason, Reason::Changed { .. }), "{reason}");
        assert!(reason.to_string().contains(expected), "{reason}");
    }
}

#[test]
fn a_value_that_does_not_fit_is_placed() {
    let reason = read_as::<u8>(-300).unwrap_err().to_string();
    assert!(reason.contains("in `kept`, invalid value: integer `-300`"), "{reason}");
}

#[test]
fn an_alias_or_an_added_field_loses_nothing() {
    #[derive(Deserialize)]
    struct Grown {
        #[serde(alias = "weight")]
        mass: u8,
        inner: Option<Parcel>,
    }
    let restored = read_as::<Grown>(Old { weight: 5 }).unwrap();
    let Grown { mass, inner } = &restored.model().kept;
    assert_eq!((*mass, inner.as_ref().map(|parcel| parcel.mass)), (5, None));
}

#[atomic]
#[derive(Serialize, Deserialize)]
#[phase(Wait)]
struct Forgetful {
    #[param(default = 7)]
    #[serde(skip_deserializing)]
    cache: u8,
}

#[test]
fn a_model_may_skip_a_field_that_it_still_has() {
    let bytes = snapshot::to_bytes(&Simulator::<Forgetful>::new(Default::default()).unwrap());
    assert_eq!(snapshot::from_bytes::<Forgetful>(&bytes.unwrap()).unwrap().model().cache, 0);
}

#[test]
fn a_field_is_dropped_on_purpose_by_ignoring_it() {
    #[derive(Deserialize)]
    struct Lighter {
        #[serde(default, skip_serializing, rename = "weight")]
        _weight: serde::de::IgnoredAny,
    }
    assert!(read_as::<Lighter>(Old { weight: 5 }).is_ok());
}
