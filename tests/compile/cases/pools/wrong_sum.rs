#[path = "../models.rs"]
mod models;

use devs_core::coupled;
use models::{Source};

coupled! {
    #[stat(all: String = sources.sum(|_| String::new()))]
    //~ `sum` adds up numbers and times
    pub struct Net { #[pool] sources: [Source; 4] }
}

fn main() {}
