#![allow(unused_imports)]
use devs_core::{Time, atomic, coupled};
use serde::{Deserialize, Serialize};

#[atomic]
#[phase(Idle)]
#[derive(Clone, Serialize, Deserialize)]
//~ needs the feature `serde`
pub struct Oven {
    since: Time,
    #[serde(default)]
    count: u32,
}

coupled! {
    #[derive(Clone, Serialize, Deserialize)]
    //~ needs the feature `serde`
    pub struct Bakery { oven: Oven, spare: Oven }
}

fn main() {}
