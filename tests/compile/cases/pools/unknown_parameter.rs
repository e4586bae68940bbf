#[path = "../models.rs"]
mod models;

use devs_core::coupled;
use models::{Source};

coupled! {
    pub struct Net { source: Source, #[pool] others: [Source; 4] }

    source.count -> others.new { perod: 1s };
    //~ perod
}

fn main() {}
