//! One component: in place, boxed or optional.

use super::{Component, Senders};
use crate::model::{Engine, Mail, ModelMut, ModelRef, Period};
use crate::step::Flow;
use crate::{Model, SimTime, Single};

/// Whether one component fired, and its mail.
pub struct SingleSender<M: Model> {
    fired: bool,
    mail: Mail<M>,
}

impl<M: Model> Senders<Mail<M>> for SingleSender<M> {
    #[inline]
    fn clear(&mut self) {
        self.fired = false;
    }

    #[inline]
    fn open(&mut self, _: usize, _: impl FnOnce() -> Mail<M>) -> Option<&mut Mail<M>> {
        self.fired = true;
        Some(&mut self.mail)
    }

    #[inline]
    fn fired(&self) -> usize {
        usize::from(self.fired)
    }

    #[inline]
    fn sender(&self, nth: usize) -> Option<(usize, &Mail<M>)> {
        if nth == 0 && self.fired { Some((0, &self.mail)) } else { None }
    }
}

impl<M: Model> Component for Single<M> {
    type Time = M::Time;
    type Member = M;
    type Senders = SingleSender<M>;
    type Stats<'a>
        = M::Stats
    where
        M: 'a;

    #[inline]
    fn senders(&self, refused: &mut Option<usize>) -> SingleSender<M> {
        SingleSender { fired: false, mail: M::Engine::mail(&self.instance.model, refused) }
    }

    fn seal(&mut self, sealed: bool) {
        self.sealed = sealed;
    }

    #[inline]
    fn count(&self) -> usize {
        1
    }

    #[inline]
    fn due(&self) -> M::Time {
        self.due
    }

    #[inline]
    fn member(&self, index: usize) -> Option<ModelRef<'_, M>> {
        if index == 0 { Some(self.view()) } else { None }
    }

    #[inline]
    fn update(
        &mut self,
        _: usize,
        _: M::Time,
        change: impl FnOnce(ModelMut<'_, M>) -> Flow,
    ) -> Flow {
        change(self.view_mut())
    }

    fn stats(&self, period: Period<M::Time>) -> M::Stats {
        M::Engine::stats(self.view(), period)
    }
}

/// An absent component is never due, and the couplings to it do not exist.
impl<C: Component> Component for Option<C> {
    type Time = C::Time;
    type Member = C::Member;
    type Senders = Option<C::Senders>;
    type Stats<'a>
        = Option<C::Stats<'a>>
    where
        C: 'a;
    const BYTES_EACH: u64 = C::BYTES_EACH;

    fn senders(&self, refused: &mut Option<usize>) -> Self::Senders {
        Some(self.as_ref()?.senders(refused))
    }

    fn seal(&mut self, sealed: bool) {
        if let Some(component) = self {
            component.seal(sealed);
        }
    }

    #[inline]
    fn count(&self) -> usize {
        usize::from(self.is_some())
    }

    #[inline]
    fn due(&self) -> C::Time {
        self.as_ref().map_or(C::Time::INFINITY, C::due)
    }

    #[inline]
    fn member(&self, index: usize) -> Option<ModelRef<'_, C::Member>> {
        self.as_ref()?.member(index)
    }

    #[inline]
    fn update(
        &mut self,
        index: usize,
        now: C::Time,
        change: impl FnOnce(ModelMut<'_, C::Member>) -> Flow,
    ) -> Flow {
        match self {
            Some(component) => component.update(index, now, change),
            None => Ok(()),
        }
    }

    fn stats(&self, period: Period<C::Time>) -> Self::Stats<'_> {
        self.as_ref().map(|component| component.stats(period))
    }
}

impl<L, P: Senders<L>> Senders<L> for Option<P> {
    #[inline]
    fn clear(&mut self) {
        if let Some(senders) = self {
            senders.clear();
        }
    }

    #[inline]
    fn open(&mut self, index: usize, fresh: impl FnOnce() -> L) -> Option<&mut L> {
        self.as_mut()?.open(index, fresh)
    }

    #[inline]
    fn fired(&self) -> usize {
        self.as_ref().map_or(0, P::fired)
    }

    #[inline]
    fn sender(&self, nth: usize) -> Option<(usize, &L)> {
        self.as_ref()?.sender(nth)
    }
}

#[cfg(feature = "alloc")]
mod boxed {
    use alloc::boxed::Box;

    use super::{
        Component, Flow, Mail, Model, ModelMut, ModelRef, Period, Senders, Single, SingleSender,
    };
    use crate::builder::Builder;
    use crate::model::Overrides;

    impl<M: Model> Single<M> {
        #[doc(hidden)]
        pub fn __build_boxed(
            mut builder: Builder<'_, '_, M::Time>,
            params: M::Params,
            place: &mut Option<Box<Self>>,
            overrides: impl Overrides,
        ) -> Flow {
            builder.spend_bytes(<Box<Self>>::BYTES_EACH)?;
            let mut single = None;
            Self::__build(builder, params, &mut single, overrides)?;
            Self::move_to_heap(&mut single, place);
            Ok(())
        }

        /// Apart, so that its copies are not on the stack while deeper levels are built.
        fn move_to_heap(single: &mut Option<Self>, place: &mut Option<Box<Self>>) {
            *place = single.take().map(Box::new);
        }
    }

    impl<M: Model> Component for Box<Single<M>> {
        type Time = M::Time;
        type Member = M;
        type Senders = Box<SingleSender<M>>;
        type Stats<'a>
            = M::Stats
        where
            M: 'a;
        const BYTES_EACH: u64 = (size_of::<Single<M>>() + size_of::<Mail<M>>()) as u64;

        fn senders(&self, refused: &mut Option<usize>) -> Self::Senders {
            Box::new(Single::senders(self, refused))
        }

        fn seal(&mut self, sealed: bool) {
            self.sealed = sealed;
        }

        #[inline]
        fn count(&self) -> usize {
            1
        }

        #[inline]
        fn due(&self) -> M::Time {
            self.due
        }

        #[inline]
        fn member(&self, index: usize) -> Option<ModelRef<'_, M>> {
            Single::member(self, index)
        }

        #[inline]
        fn update(
            &mut self,
            _: usize,
            _: M::Time,
            change: impl FnOnce(ModelMut<'_, M>) -> Flow,
        ) -> Flow {
            change(self.view_mut())
        }

        fn stats(&self, period: Period<M::Time>) -> M::Stats {
            Single::stats(self, period)
        }
    }

    impl<M: Model> Senders<Mail<M>> for Box<SingleSender<M>> {
        #[inline]
        fn clear(&mut self) {
            SingleSender::clear(self);
        }

        #[inline]
        fn open(&mut self, index: usize, fresh: impl FnOnce() -> Mail<M>) -> Option<&mut Mail<M>> {
            SingleSender::open(self, index, fresh)
        }

        #[inline]
        fn fired(&self) -> usize {
            SingleSender::fired(self)
        }

        #[inline]
        fn sender(&self, nth: usize) -> Option<(usize, &Mail<M>)> {
            SingleSender::sender(self, nth)
        }
    }
}
