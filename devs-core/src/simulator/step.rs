//! One step, in each of the two modes.

use super::TopSender;
use super::watcher::TopWatcher;
use crate::component::Senders;
use crate::coupled::{fire_all, fire_one};
use crate::model::{Engine, Mail};
use crate::step::{FirstRound, Flow, Pass, Step};
use crate::{Model, Output, Single};

/// Tells apart the copies of a step: those for one component each, and this one for any.
pub(super) const ANY: usize = usize::MAX;

/// The top model, with the world outside it.
pub(super) struct Top<'a, M: Model> {
    pub model: &'a mut Single<M>,
    pub inputs: &'a [M::Input],
    pub outputs: Option<&'a dyn TopWatcher<M>>,
}

#[inline]
pub(super) fn take<P: Pass, M: Model>(
    top: Top<'_, M>,
    sender: &mut TopSender<M>,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    // Spelt out, so that the mode which a pass does not serve is not even compiled.
    if P::CLASSIC && (!P::PARALLEL || step.classic) {
        classic::<P, M>(top, sender, step)
    } else {
        parallel::<P, M>(top, sender, step)
    }
}

/// All that are due fire. Then their mail is delivered.
#[inline]
fn parallel<P: Pass, M: Model>(
    top: Top<'_, M>,
    sender: &mut TopSender<M>,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    macro_rules! try_alone {
        ($($position:literal)*) => {$(
            if const { !P::OBSERVED && $position < small_network::<M>() } {
                let model = &top.model.instance.model;
                if M::Engine::earliest(model, |other| other != $position) != step.now {
                    return alone::<$position, M>(top, step);
                }
            }
        )*};
    }
    try_alone!(0 1 2 3 4 5);
    fire_all::<P, _>(top.model, sender, step)?;
    deliver::<P, M>(top, sender.sender(0).map(|(_, mail)| mail), step)
}

/// How many components `M` has, if they are few and their mail is small and plain; otherwise 0.
const fn small_network<M: Model>() -> usize {
    let is_plain = !core::mem::needs_drop::<Mail<M>>() && size_of::<Mail<M>>() <= 256;
    match M::INFO.coupled() {
        Some(coupled) if is_plain && coupled.components.len() <= 6 => coupled.components.len(),
        _ => 0,
    }
}

/// The same step, compiled for the usual case in a small network that one component acts alone.
/// The compiler then knows which couplings carry mail and in which rounds, and keeps the messages
/// in registers.
#[inline]
fn alone<const POSITION: usize, M: Model>(top: Top<'_, M>, step: &mut Step<'_, M::Time>) -> Flow {
    let model = &mut top.model.instance.model;
    let mut mail = M::Engine::mail(model, &mut None);
    M::Engine::fire_only::<FirstRound<POSITION>, POSITION>(model, &mut mail, step)?;
    deliver::<FirstRound<POSITION>, M>(top, Some(&mail), step)
}

/// Routes the mail, in a round for each port that has some. Then those that waited for it settle.
#[inline]
fn deliver<P: Pass, M: Model>(
    mut top: Top<'_, M>,
    mail: Option<&Mail<M>>,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    top.give_outputs::<P>(mail, step)?;
    top.route::<P>(mail, top.inputs, step)?;
    while step.next_round != u32::MAX {
        step.round = core::mem::replace(&mut step.next_round, u32::MAX);
        top.route::<P::Later>(mail, top.inputs, step)?;
    }
    if step.unsettled {
        M::Engine::settle::<P::Settling>(top.model.view_mut(), step)?;
    }
    Ok(())
}

/// One model fires, unless there are inputs. Then the messages are delivered one by one.
#[inline]
fn classic<P: Pass, M: Model>(
    mut top: Top<'_, M>,
    sender: &mut TopSender<M>,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    let mail = if top.inputs.is_empty() {
        fire_one::<P, _>(top.model, 0, sender, step)?;
        sender.sender(0).map(|(_, mail)| mail)
    } else {
        step.messages = top.inputs.len();
        None
    };
    top.give_outputs::<P>(mail, step)?;
    for message in 0..step.messages {
        step.begin_message(message);
        let input = top.inputs.get(message..=message).unwrap_or_default();
        loop {
            top.route::<P>(mail, input, step)?;
            if !step.window.advance(step.watcher::<P>().is_some()) {
                break;
            }
        }
    }
    Ok(())
}

impl<M: Model> Top<'_, M> {
    /// One pass over the inputs and the mail.
    #[inline]
    fn route<P: Pass>(
        &mut self,
        mail: Option<&Mail<M>>,
        inputs: &[M::Input],
        step: &mut Step<'_, M::Time>,
    ) -> Flow {
        if P::OBSERVED {
            for input in inputs {
                M::__accept::<P>(self.model.view_mut(), input, step)?;
            }
        }
        match mail {
            Some(mail) => M::Engine::route::<P>(self.model.view_mut(), mail, step),
            None => Ok(()),
        }
    }

    #[inline]
    fn give_outputs<P: Pass>(&self, mail: Option<&Mail<M>>, step: &mut Step<'_, M::Time>) -> Flow {
        if const { !M::INFO.outputs.is_empty() }
            && let (Some(watcher), Some(mail)) = (self.outputs, mail)
        {
            let mut tell = |step: &mut Step<'_, M::Time>, output: Output<'_, M>| {
                watcher.output(step.now, output);
                Ok(())
            };
            return M::Engine::outputs::<P>(mail, step, &mut tell);
        }
        Ok(())
    }
}
