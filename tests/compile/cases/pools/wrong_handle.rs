#[path = "../models.rs"]
mod models;

use devs_core::coupled;
use models::{Server, Source};

coupled! {
    pub struct Net { #[pool] sources: [Source; 4], #[pool] servers: [Server; 4] }

    sources[s].job -> servers[s].job;
    //~ a member of this pool is named by a `Handle
}

fn main() {}
