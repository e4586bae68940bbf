//! Lets generated code use a trait if a type has it, and do without otherwise.
//!
//! Each choice is several traits with the same method, on `Subject` behind different numbers of
//! references. Method lookup on `&&&Subject` takes the first that applies.

use core::fmt::{Debug, Display};

use crate::Failure;

/// Wraps the subject of a choice.
pub struct Subject<T>(pub T);

/// Declares one alternative: a trait with one method, and its only impl.
macro_rules! alternative {
    ($name:ident<$($life:lifetime),* $(,)? $($param:ident),*> [$($generics:tt)*] for $receiver:ty
        $(where [$($bounds:tt)*])? { fn $method:ident $arguments:tt -> $output:ty $body:block }
    ) => {
        #[allow(missing_docs)]
        pub trait $name<$($life,)* $($param),*> {
            fn $method $arguments -> $output;
        }

        impl<$($generics)*> $name<$($life,)* $($param),*> for $receiver $(where $($bounds)*)? {
            #[inline(always)]
            #[allow(unused_variables)]
            fn $method $arguments -> $output $body
        }
    };
}
pub(crate) use alternative;

// How a parameter's name is bound: to its value if that is `Copy`, else to a reference.
alternative!(PeekCopy<T> [T: Copy] for &Subject<&T> {
    fn __peek(&self) -> T { *self.0 }
});
alternative!(PeekReference<'a, T> ['a, T] for Subject<&'a T> {
    fn __peek(&self) -> &'a T { self.0 }
});

// How the error behind a `?` is put into words. `source` is the text before the `?`.
alternative!(ExplainFailure<> [] for &&&Subject<&Failure> {
    fn __explain(&self, source: &str) -> Failure { self.0.clone() }
});
alternative!(ExplainDisplay<> [E: Display] for &&Subject<&E> {
    fn __explain(&self, source: &str) -> Failure { self.0.into() }
});
alternative!(ExplainDebug<> [E: Debug] for &Subject<&E> {
    fn __explain(&self, source: &str) -> Failure {
        format_args!("`{source}` gave {:?}", self.0).into()
    }
});
alternative!(ExplainOpaque<> [E] for Subject<&E> {
    fn __explain(&self, source: &str) -> Failure {
        format_args!("`{source}` gave an error").into()
    }
});
