use devs_core::{Stream, atomic, coupled};

#[atomic]
#[phase(Done, end = true)]
//~ `end` takes no value
struct Valued;

#[atomic]
#[phase(Idle, after = 1s)]
#[edge(Idle -> Idle, [self.random.pick(0..3)])]
//~ a condition must be true or false
struct Picker {
    count: u32,
    #[random]
    random: Stream,
}

coupled! {
    #[invariant(picker.count)]
    //~ a condition must be true or false
    #[invariant]
    //~ tank.level <= capacity
    struct Checked {
        picker: Picker,
    }
}

fn main() {}
