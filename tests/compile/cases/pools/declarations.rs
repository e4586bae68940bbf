#[path = "../models.rs"]
mod models;

use devs_core::coupled;
use models::{Server};

coupled! {
    pub struct Net {
        #[pool] one: Server,
        //~ a pool is a `Vec<M>`, or `[M; N]`
        #[pool] filled: Vec<Server> = { size: 1 },
        //~ a pool starts empty
        #[pool(room = 3)] limited: [Server; 4],
        //~ `#[pool(max = 100)]`
        #[links] wires: u32,
        //~ a table of links is written
    }
}

fn main() {}
