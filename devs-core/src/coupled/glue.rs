//! What `coupled!` generates for the runtime to call.

use super::select::{Candidates, Pick};
use super::{Coordinator, Place};
use crate::builder::Builder;
use crate::component::Component;
use crate::model::{Ending, Overrides, Period, Reader, Sink};
use crate::step::{Flow, Pass, Step};
use crate::{Model, Path};

/// The glue for a coupled model.
pub trait Network: Model<Engine = Coordinator> {
    /// The components' mail, and copies of the parameters that the output couplings read.
    type Mail;

    /// Whether the model has a `select` function.
    const SELECTS: bool = false;
    /// Whether it has an invariant.
    const HAS_INVARIANTS: bool = false;
    /// Whether a coupling hands `self` to code that the macro cannot see.
    const LENDS_SELF: bool = false;
    /// As `Engine::READERS`.
    const READERS: &'static [fn() -> Reader];

    /// Checks the parameters, computes the constants and builds the components.
    #[allow(clippy::new_ret_no_self)] // It builds in `place`.
    fn new(
        params: Self::Params,
        builder: &mut Builder<'_, '_, Self::Time>,
        place: Place<'_, Self>,
        overrides: impl Overrides,
    ) -> Flow;
    /// Refuses a coupling that starts from a member which does not exist.
    #[inline]
    fn check_senders(&self, _: &mut Builder<'_, '_, Self::Time>) -> Flow {
        Ok(())
    }
    /// As `Engine::mail`.
    fn mail(&self, refused: &mut Option<usize>) -> Self::Mail;
    /// Shows `visitor` each component.
    fn visit(&self, visitor: &mut impl Visitor<Self::Time>);
    /// Lets `visitor` change each component.
    fn visit_mut(&mut self, visitor: &mut impl VisitorMut<Self::Time>) -> Flow;
    /// The same, with each component's part of the mail.
    fn visit_with_mail(
        &mut self,
        mail: &mut Self::Mail,
        visitor: &mut impl MailVisitor<Self::Time>,
    ) -> Flow;
    /// Follows the couplings between components.
    fn route<P: Pass>(&mut self, mail: &Self::Mail, step: &mut Step<'_, Self::Time>) -> Flow;
    /// Follows the couplings to the model's own outputs.
    fn outputs<'s, P: Pass>(
        mail: &Self::Mail,
        step: &mut Step<'s, Self::Time>,
        sink: &mut (impl ?Sized + Sink<'s, Self>),
    ) -> Flow;
    /// How many of its pools and tables of links wait to change.
    #[inline(always)]
    fn changing(&self) -> u32 {
        0
    }
    /// Changes them. The model has the number `id`.
    #[inline(always)]
    fn change<P: Pass>(&mut self, _id: u32, _: &Path<'_>, _: &mut Step<'_, Self::Time>) -> Flow {
        Ok(())
    }
    /// Applies the model's `select` function, if it has one.
    #[inline]
    fn select(&self, _: Candidates<'_>) -> Option<Pick> {
        None
    }
    /// The text of an invariant that does not hold.
    #[inline]
    fn __broken_invariant(&self) -> Option<&'static str> {
        None
    }
    /// Computes the statistics.
    fn stats(&self, period: Period<Self::Time>, ending: Ending<Self::Time>) -> Self::Stats;
}

/// The glue for the couplings from one input port.
pub trait Forwards<const KEY: u64, T>: Network {
    /// Follows them. `id` is the number of this model.
    fn forward<P: Pass>(&mut self, id: u32, message: &T, step: &mut Step<'_, Self::Time>) -> Flow;
}

/// An operation that looks at components.
pub trait Visitor<T> {
    /// Looks at the component at `position`.
    fn visit<C: Component<Time = T>>(&mut self, position: usize, component: &C);
}

/// An operation that changes components.
pub trait VisitorMut<T> {
    /// Changes one.
    fn visit<C: Component<Time = T>>(&mut self, component: &mut C) -> Flow;
}

/// An operation on components and their mail.
pub trait MailVisitor<T> {
    /// Acts on the component at `position`.
    fn visit<C: Component<Time = T>>(
        &mut self,
        position: usize,
        component: &mut C,
        senders: &mut C::Senders,
    ) -> Flow;
}
