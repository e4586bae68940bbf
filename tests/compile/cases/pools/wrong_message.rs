#[path = "../models.rs"]
mod models;

use devs_core::coupled;
use models::{Server, Source};

coupled! {
    pub struct Net { source: Source, #[pool] servers: [Server; 4] }

    source.count(n) -> servers[n].size;
    //~ sends `u32` ~ takes `u64`
}

fn main() {}
