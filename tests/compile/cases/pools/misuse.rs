#[path = "../models.rs"]
mod models;

use devs_core::coupled;
use models::{Server, Source};

coupled! {
    #[output(lost: u32)]
    pub struct Net { source: Source, #[pool] servers: [Server; 4], #[links] wires: u32 -> servers }

    source.job -> servers.job;
    //~ `servers` is a pool: start a member with `servers.new { .. }`
    servers.done -> source.stop via |_| ();
    //~ so say who sends
    servers[0].done -> source.stop via |_| ();
    //~ a coupling starts from every member of a pool
    source.count -> servers.new via |n| *n;
    //~ there is none to convert
    source.count(n) -> servers.end(n) then source.stop;
    //~ `then` passes on the handle of a new member
    source.job -> servers[*].job else source.stop;
    //~ `else` takes a message that a pool cannot
    source.count -> servers.new else self.lost;
    //~ lead to a component
    source.count(n) -> wires.add(n);
    //~ `wires` is a table of links
}

fn main() {}
