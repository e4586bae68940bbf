//! The hook through which a run is watched.

use crate::{MemberEvent, Model, Output, PortEvent, Transition, Undelivered};

/// Watches a run of the model `M`. Implement the methods that you need.
///
/// An atomic model's messages are reported before the transition that they belong to. The
/// observer `()` watches nothing and costs nothing; a pair `(a, b)` reports to both.
#[allow(unused_variables)]
pub trait Observer<M: Model> {
    #[doc(hidden)]
    const WANTS_EVENTS: bool = true;
    #[doc(hidden)]
    const WANTS_OUTPUTS: bool = true;

    /// A step begins.
    fn step(&mut self, time: M::Time) {}

    /// The top model is given an input.
    fn input(&mut self, time: M::Time, input: &M::Input) {}

    /// The top model gives an output.
    fn output(&mut self, time: M::Time, output: Output<'_, M>) {}

    /// An atomic model sends a message.
    fn sent(&mut self, event: &PortEvent<'_, M::Time>) {}

    /// An atomic model receives a message, and will act on it.
    fn received(&mut self, event: &PortEvent<'_, M::Time>) {}

    /// A message reaches a phase diagram, and no edge matches it.
    fn ignored(&mut self, event: &PortEvent<'_, M::Time>) {}

    /// An atomic model has made a transition.
    fn transition(&mut self, transition: &Transition<'_, M::Time>) {}

    /// A member of a pool has started.
    fn member_started(&mut self, event: &MemberEvent<'_, M::Time>) {}

    /// A member of a pool ends.
    fn member_ended(&mut self, event: &MemberEvent<'_, M::Time>) {}

    /// A message is for a member of a pool that does not live.
    fn undelivered(&mut self, event: &Undelivered<M::Time>) {}
}

impl<M: Model> Observer<M> for () {
    const WANTS_EVENTS: bool = false;
    const WANTS_OUTPUTS: bool = false;
}

/// Writes every method as a call to the same method of each `$inner` observer.
macro_rules! pass_on {
    (|$this:ident| $($inner:expr),*) => {
        pass_on!(@each $this [$($inner),*]
            step(time: M::Time)
            input(time: M::Time, input: &M::Input)
            output(time: M::Time, output: Output<'_, M>)
            sent(event: &PortEvent<'_, M::Time>)
            received(event: &PortEvent<'_, M::Time>)
            ignored(event: &PortEvent<'_, M::Time>)
            transition(transition: &Transition<'_, M::Time>)
            member_started(event: &MemberEvent<'_, M::Time>)
            member_ended(event: &MemberEvent<'_, M::Time>)
            undelivered(event: &Undelivered<M::Time>));
    };
    (@each $this:ident $inners:tt $($method:ident($($name:ident: $ty:ty),*))*) => {$(
        #[inline]
        fn $method(&mut self, $($name: $ty),*) {
            let $this = self;
            pass_on!(@call $inners $method($($name),*));
        }
    )*};
    (@call [$($inner:expr),*] $method:ident $arguments:tt) => {$(
        if let Some(inner) = $inner {
            inner.$method $arguments;
        }
    )*};
}

impl<M: Model, O: Observer<M>> Observer<M> for &mut O {
    const WANTS_EVENTS: bool = O::WANTS_EVENTS;
    const WANTS_OUTPUTS: bool = O::WANTS_OUTPUTS;
    pass_on!(|this| Some(&mut **this));
}

impl<M: Model, O: Observer<M>> Observer<M> for Option<O> {
    const WANTS_EVENTS: bool = O::WANTS_EVENTS;
    const WANTS_OUTPUTS: bool = O::WANTS_OUTPUTS;
    pass_on!(|this| this.as_mut());
}

impl<M: Model, A: Observer<M>, B: Observer<M>> Observer<M> for (A, B) {
    const WANTS_EVENTS: bool = A::WANTS_EVENTS || B::WANTS_EVENTS;
    const WANTS_OUTPUTS: bool = A::WANTS_OUTPUTS || B::WANTS_OUTPUTS;
    pass_on!(|this| Some(&mut this.0), Some(&mut this.1));
}

/// The observer behind [`Simulator::on_output`](crate::Simulator::on_output).
#[derive(Clone, Debug)]
pub struct OnOutput<F>(pub(crate) F);

impl<M: Model, F: for<'a> FnMut(M::Time, Output<'a, M>)> Observer<M> for OnOutput<F> {
    const WANTS_EVENTS: bool = false;

    #[inline]
    fn output(&mut self, time: M::Time, output: Output<'_, M>) {
        self.0(time, output);
    }
}
