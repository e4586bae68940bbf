use devs_core::{Time, atomic, coupled};

#[atomic]
#[phase(Idle)]
pub struct Oven {
    #[param]
    bake: Time,
}

coupled! {
    pub struct Net {
        oven: Oven = { bkae: 1h },
        //~ `Oven` has no such parameter ~ `bake`
    }
}

fn main() {}
