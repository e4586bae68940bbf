//! Reading the parameters of any model in a network, from outside it.

use super::Engine;
use crate::builder::Builder;
use crate::info::ModelInfo;
use crate::step::Halt;
use crate::{Cause, Model, ParseError, Path, Text, Value};

/// The texts for a model's parameters.
pub struct Given<'a, 't> {
    /// The text for a name, if there is one.
    pub text: &'a dyn Fn(&str) -> Option<&'t str>,
    /// If set, the values are only shown to this. No default is worked out, and the result is
    /// [`ParseError::Missing`].
    pub trial: Option<&'a mut dyn FnMut(Value<'_>)>,
}

impl Given<'_, '_> {
    /// Shows a value that has been read.
    #[inline]
    pub fn show(&mut self, value: Value<'_>) {
        if let Some(show) = &mut self.trial {
            show(value);
        }
    }
}

/// The parameters of a model type and of its components, without the types. This is apart from
/// [`ModelInfo`] so that only a program which asks for it has the code.
#[derive(Clone, Copy)]
pub struct Reader {
    /// The model.
    pub info: &'static ModelInfo,
    /// Reads a text for the parameter of a name, and shows the value.
    pub trial: Trial,
    /// Those of its components, in order.
    pub components: &'static [fn() -> Reader],
}

type Trial = fn(&str, &str, &mut dyn FnMut(Value<'_>)) -> Result<(), ParseError>;

/// The [`Reader`] of `M`.
#[must_use]
pub fn reader<M: Model>() -> Reader {
    Reader { info: M::INFO, trial: trial::<M>, components: M::Engine::READERS }
}

fn trial<M: Model>(
    name: &str,
    text: &str,
    show: &mut dyn FnMut(Value<'_>),
) -> Result<(), ParseError> {
    let text = &|wanted: &str| (wanted == name).then_some(text);
    match M::__read_params(None, Given { text, trial: Some(show) }) {
        Ok(_) | Err(ParseError::Missing { .. }) => Ok(()),
        Err(error) => Err(error),
    }
}

/// Changes the parameters of each model just before it is built. Building is generic over this, so
/// that with `()` no code for reading is compiled.
pub trait Overrides: Copy {
    /// The parameters of the model that `builder` is at, for those that its parent gives it.
    fn apply<M: Model>(
        self,
        params: M::Params,
        builder: &mut Builder<'_, '_, M::Time>,
    ) -> Result<M::Params, Halt>;
}

impl Overrides for () {
    #[inline(always)]
    fn apply<M: Model>(
        self,
        params: M::Params,
        _: &mut Builder<'_, '_, M::Time>,
    ) -> Result<M::Params, Halt> {
        Ok(params)
    }
}

/// Gives the text, if any, for a parameter of the model at a path.
pub type Lookup<'a> = &'a dyn Fn(&Path<'_>, &str) -> Option<&'a str>;

impl Overrides for Option<Lookup<'_>> {
    #[inline]
    fn apply<M: Model>(
        self,
        params: M::Params,
        builder: &mut Builder<'_, '_, M::Time>,
    ) -> Result<M::Params, Halt> {
        match self {
            Some(lookup) if !M::INFO.params.is_empty() => read_over::<M>(params, lookup, builder),
            _ => Ok(params),
        }
    }
}

/// Apart, so that its frame is not on the stack while deeper levels are built.
#[inline(never)]
fn read_over<M: Model>(
    params: M::Params,
    lookup: Lookup<'_>,
    builder: &mut Builder<'_, '_, M::Time>,
) -> Result<M::Params, Halt> {
    let text = &|name: &str| lookup(builder.path(), name);
    M::__read_params(Some(params), Given { text, trial: None })
        .map_err(|error| builder.fail(None, Cause::Action { reason: Text::of(&error) }))
}
