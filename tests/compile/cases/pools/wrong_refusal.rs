#[path = "../models.rs"]
mod models;

use devs_core::coupled;
use models::{Server, Source};

coupled! {
    pub struct Net { source: Source, #[pool] servers: [Server; 4], spare: Server }

    source.count -> servers.new else spare.job;
    //~ sends `u32` ~ takes
}

fn main() {}
