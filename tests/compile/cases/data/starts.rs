use devs_core::atomic;

#[atomic]
#[phase(Off)]
#[phase(On)]
#[start(On)]
#[start(Off)]
//~ both always apply
pub struct Twice;

#[atomic]
#[output(hello)]
#[phase(Off)]
#[start(Off, hello!)]
//~ nothing is sent or received yet
pub struct Sending;

#[atomic]
#[phase(Off)]
//~ `Off` cannot be reached from where the model starts
#[phase(On)]
#[start(On)]
pub struct Bypassed;

#[atomic]
#[phase(Off)]
#[start(Of, [self.dark])]
//~ did you mean `Off`?
pub struct Misspelt {
    #[param]
    dark: bool,
}

fn main() {}
