//! One step, in each of the two modes.

use super::TopSender;
use super::watcher::TopWatcher;
use crate::component::Senders;
use crate::coupled::{fire_all, fire_one};
use crate::model::{Engine, Mail, ModelMut};
use crate::step::{Flow, Pass, Step};
use crate::{Model, Output, Path, Single};

/// The top model, with the world outside it.
pub(super) struct Top<'a, M: Model> {
    pub model: ModelMut<'a, M>,
    pub inputs: &'a [M::Input],
    pub outputs: Option<&'a dyn TopWatcher<M>>,
}

/// Those that are due fire: all of them in Parallel DEVS, and in Classic DEVS one, unless there are
/// inputs. Then the messages are delivered.
#[inline]
pub(super) fn take<P: Pass, M: Model>(
    top: &mut Single<M>,
    sender: &mut TopSender<M>,
    inputs: &[M::Input],
    outputs: Option<&dyn TopWatcher<M>>,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    // Spelt out, so that the mode which a pass does not serve is not even compiled.
    if P::CLASSIC && (!P::PARALLEL || step.classic) {
        let mail = if inputs.is_empty() {
            fire_one::<P, _>(top, 0, sender, step)?;
            sender.sender(0).map(|(_, mail)| mail)
        } else {
            step.messages = inputs.len();
            None
        };
        deliver_one_by_one::<P, M>(Top { model: top.view_mut(), inputs, outputs }, mail, step)
    } else {
        fire_all::<P, _>(top, sender, step)?;
        let mail = sender.sender(0).map(|(_, mail)| mail);
        deliver::<P, M>(Top { model: top.view_mut(), inputs, outputs }, mail, step)
    }
}

/// Parallel DEVS: routes the mail in a round for each port that has some. Then those that waited for
/// it settle.
#[inline]
pub(super) fn deliver<P: Pass, M: Model>(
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
    top.settle::<P>(step)
}

/// Classic DEVS: finds the order of each message's receivers, and then serves them. Then pools and
/// links change.
#[inline]
fn deliver_one_by_one<P: Pass, M: Model>(
    mut top: Top<'_, M>,
    mail: Option<&Mail<M>>,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    top.give_outputs::<P>(mail, step)?;
    for message in 0..step.messages {
        step.begin_message(message);
        let input = top.inputs.get(message..=message).unwrap_or_default();
        loop {
            top.route::<P>(mail, input, step)?;
            if !step.window.end_survey() {
                break;
            }
            top.route::<P::Later>(mail, input, step)?;
            if !step.window.advance(step.watcher::<P>().is_some()) {
                break;
            }
        }
    }
    top.settle::<P>(step)
}

impl<M: Model> Top<'_, M> {
    #[inline]
    fn settle<P: Pass>(self, step: &mut Step<'_, M::Time>) -> Flow {
        if !step.unsettled {
            return Ok(());
        }
        M::Engine::settle::<P::Shared>(self.model, &const { Path::root(M::INFO) }, step)
    }

    /// One pass over the inputs and the mail.
    #[inline]
    fn route<P: Pass>(
        &mut self,
        mail: Option<&Mail<M>>,
        inputs: &[M::Input],
        step: &mut Step<'_, M::Time>,
    ) -> Flow {
        if P::TAKES_INPUTS {
            for input in inputs {
                M::__accept::<P>(self.model.reborrow(), input, step)?;
            }
        }
        match mail {
            Some(mail) => M::Engine::route::<P>(self.model.reborrow(), mail, step),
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
