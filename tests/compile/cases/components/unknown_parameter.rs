#[path = "../models.rs"]
mod models;

use devs_core::coupled;
use models::Source;

coupled! {
    pub struct Net {
        source: Source = { perod: 2s },
        //~ `Source` has no such parameter ~ `period`
    }
}

fn main() {}
