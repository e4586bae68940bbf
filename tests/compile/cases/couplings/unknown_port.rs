#[path = "../models.rs"]
mod models;

use devs_core::coupled;
use models::{Server, Source};

coupled! {
    pub struct Net { source: Source, server: Server }

    source.job -> server.jbo;
    //~ `Server` has no such port ~ its inputs: `job`, `size`
    source.cuont(n) -> server.size via |_| u64::from(*n);
    //~ `Source` has no such port ~ its outputs: `job`, `count`
}

fn main() {}
