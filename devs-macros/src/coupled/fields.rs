//! Reads the fields of a coupled model: its parameters, constants and components.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{
    Attribute, Error, Expr, FieldValue, GenericArgument, Ident, Member, Pat, PathArguments, Result,
    Token, Type, Visibility, braced, token,
};

use super::ast::{Arguments, Component, Network, Pool, Shape};
use super::pools;
use crate::interface::{before_self, parse_ports};
use crate::syntax::attributes::{self, ON_FIELDS};
use crate::syntax::problems::Problems;
use crate::syntax::source::{self, Docs};
use crate::syntax::tokens::{mentions, same};
use crate::syntax::{cfg, names, recovery};

pub fn read(input: ParseStream, network: &mut Network, problems: &mut Problems) {
    recovery::list(input, problems, recovery::starts_field, |input, problems| {
        let mut attrs = input.call(Attribute::parse_outer)?;
        let vis = input.parse()?;
        let name = names::parse(input, "expected a component, such as `server: Server`")?;
        if !attributes::has_foreign_derive(&network.attrs) {
            attributes::correct(
                &mut attrs,
                &[&ON_FIELDS[..], &["input", "output"]].concat(),
                problems,
            );
        }
        let field = Start { attrs, vis, name: name.clone() };
        let result = recovery::attempt(input, |input| field.read(input, network, problems));
        if problems.keep(result).is_none() {
            network.interface.broken.push((name, problems.placeholder()));
            recovery::skip_rest(input, recovery::starts_field);
        }
        Ok(())
    });
}

/// A field, up to its name.
struct Start {
    attrs: Vec<Attribute>,
    vis: Visibility,
    name: Ident,
}

impl Start {
    fn read(
        self,
        input: ParseStream,
        network: &mut Network,
        problems: &mut Problems,
    ) -> Result<()> {
        let name = &self.name;
        if input.parse::<Token![:]>().is_err() {
            let message = "a component is written `name: Model`; couplings go after the struct";
            return Err(Error::new(name.span(), message));
        }
        let ty: Type =
            input.parse().map_err(|error| Error::new(error.span(), "expected a type"))?;
        let end: Option<Type> = match input.parse::<Option<Token![->]>>()? {
            Some(_) => Some(input.parse()?),
            None => None,
        };
        let settings = network.interface.fields.iter().map(|it| &it.name);
        let settings = settings.chain(network.tables.iter().map(|it| &it.name));
        let mut taken = network.components.iter().map(|it| &it.name).chain(settings);
        if cfg::is_off(&self.attrs) {
            return initialiser(input).map(drop);
        }
        if taken.any(|other| other == name) {
            let message = format!("there is already a component, parameter or constant `{name}`");
            problems.report(name, message);
            return initialiser(input).map(drop);
        }
        if end.is_some() || self.attrs.iter().any(|attr| attributes::is_among(attr, &["links"])) {
            let Self { attrs, vis, name } = self;
            network.tables.push(pools::read_table((attrs, vis, name), (ty, end), input, problems)?);
            return Ok(());
        }
        if self.attrs.iter().any(|attr| attributes::is_among(attr, &["param", "constant"])) {
            self.setting(input, &ty, network, problems);
            return Ok(());
        }
        if let Some(attr) = self.attrs.iter().find(|attr| attributes::is_among(attr, &ON_FIELDS)) {
            return Err(Error::new_spanned(
                attr,
                "a coupled model has no variables: its fields are components, `#[param]`s and \
                 `#[constant(..)]`s",
            ));
        }
        let component = self.component(input, ty, network, problems)?;
        network.components.push(component);
        Ok(())
    }

    fn setting(
        self,
        input: ParseStream,
        ty: &Type,
        network: &mut Network,
        problems: &mut Problems,
    ) {
        let Self { mut attrs, vis, name } = self;
        network.interface.add_field(&mut attrs, &name, ty, problems);
        network.settings.push(syn::parse_quote!(#(#attrs)* #[allow(dead_code)] #vis #name: #ty));
        if let Ok(equals) = input.parse::<Token![=]>() {
            problems.report(equals, "a default is written `#[param(default = ..)]`");
            recovery::skip_rest(input, recovery::starts_field);
        }
    }

    fn component(
        self,
        input: ParseStream,
        ty: Type,
        network: &Network,
        problems: &mut Problems,
    ) -> Result<Component> {
        let (Self { mut attrs, vis, name }, interface) = (self, &network.interface);
        let (lead, mut arguments) = initialiser(input)?;
        let (model, mut shape) = match attributes::take(&mut attrs, "pool").first() {
            Some(attr) => pool(attr, &ty, (lead, &arguments), problems)?,
            None => shape(&ty, lead)?,
        };
        let mut values: Vec<&mut Expr> = match &mut arguments {
            Arguments::Named(named) => named.iter_mut().map(|field| &mut field.expr).collect(),
            Arguments::Whole(params) => vec![params],
        };
        match &mut shape {
            Shape::Optional { condition: value, .. } | Shape::Vec { items: value, .. } => {
                values.push(value);
            }
            Shape::Pool(pool) => {
                let Pool { room, max, first, .. } = &mut **pool;
                let mut settings = interface.fields.iter().map(|field| names::plain(&field.name));
                if let Some(setting) = settings.find(|setting| mentions(&room, setting)) {
                    let (model, text) = (source::text(&model), source::text(&room));
                    let message = format!(
                        "an array's length is fixed when compiling, and `{setting}` is not; write \
                         `#[pool(max = {text})] {name}: Vec<{model}>`"
                    );
                    return Err(Error::new_spanned(room, message));
                }
                values.extend(max.iter_mut().chain(first.as_mut().map(|(_, items)| items)));
            }
            Shape::Array { len, .. } => {
                let mut settings = interface.fields.iter().map(|field| names::plain(&field.name));
                if let Some(setting) = settings.find(|setting| mentions(&len, setting)) {
                    let (model, text) = (source::text(&model), source::text(&len));
                    let message = format!(
                        "an array's length is fixed when compiling, and `{setting}` is not; write \
                         `Vec<{model}> = for i in 0..{text} {{ .. }}`"
                    );
                    return Err(Error::new_spanned(len, message));
                }
            }
            Shape::Single { .. } => {}
        }
        values.into_iter().for_each(|value| *value = before_self(value.clone(), problems));

        let ports = ["input", "output"]
            .map(|direction| parse_ports(&mut attrs, direction, &interface.runtime, problems));
        let is_generic = interface.generics.type_params().any(|param| same(&param.ident, &model));
        if let Some(port) = ports.iter().flatten().next().filter(|_| !is_generic) {
            let message = "only a component whose type is a type parameter needs its ports stated";
            problems.report(&port.name, message);
        }
        if let Arguments::Named(named) = &arguments
            && let Some(first) = named.first().filter(|_| is_generic)
        {
            let message = format!(
                "`{name}` can be any model, so its parameters have no known names; take a \
                 `#[param] params: {}::Params`, and pass it on with `{{ ..params }}`",
                source::text(&model)
            );
            return Err(Error::new_spanned(&first.member, message));
        }
        let (docs, required) = (Docs::of(&attrs), is_generic.then_some(ports));
        let checked = model.to_token_stream();
        Ok(Component { attrs, docs, vis, name, ty, model, checked, shape, arguments, required })
    }
}

/// What stands between `=` and the braces.
enum Lead {
    None,
    Index(Pat),
    For(Pat, Expr),
    If(Expr),
}

fn initialiser(input: ParseStream) -> Result<(Lead, Arguments)> {
    if input.parse::<Option<Token![=]>>()?.is_none() {
        return Ok((Lead::None, Arguments::Named(Vec::new())));
    }
    let lead = if input.parse::<Option<Token![|]>>()?.is_some() {
        let index = input.call(Pat::parse_single)?;
        input.parse::<Token![|]>()?;
        Lead::Index(index)
    } else if input.parse::<Option<Token![for]>>()?.is_some() {
        let item = input.call(Pat::parse_single)?;
        input.parse::<Token![in]>()?;
        Lead::For(item, input.call(Expr::parse_without_eager_brace)?)
    } else if input.parse::<Option<Token![if]>>()?.is_some() {
        Lead::If(input.call(Expr::parse_without_eager_brace)?)
    } else {
        Lead::None
    };
    if !input.peek(token::Brace) {
        return Err(input.error(
            "expected the component's parameters in braces, `{ name: value }`; for a parameter of \
             this model, write `#[param(default = ..)]`",
        ));
    }
    Ok((lead, braced_arguments(input)?))
}

pub fn braced_arguments(input: ParseStream) -> Result<Arguments> {
    let braces: TokenStream = input.parse::<TokenTree>()?.into();
    recovery::parse_up_to(braces.clone(), braces, arguments)
}

fn arguments(input: ParseStream) -> Result<Arguments> {
    let content;
    braced!(content in input);
    if content.parse::<Option<Token![..]>>()?.is_some() {
        return Ok(Arguments::Whole(content.parse()?));
    }
    let form = |error: Error| {
        let message =
            "parameters are set by `{ name: value, name }`, or all at once by `{ ..all }`";
        Error::new(error.span(), message)
    };
    let mut named: Vec<FieldValue> = Vec::new();
    for field in content.parse_terminated(FieldValue::parse, Token![,]).map_err(form)? {
        let Member::Named(name) = &field.member else {
            return Err(Error::new_spanned(field.member, "expected the name of a parameter"));
        };
        if cfg::is_off(&field.attrs) {
            continue;
        }
        if named.iter().any(|other| same(&other.member, name)) {
            return Err(Error::new_spanned(name, format!("`{name}` is set twice")));
        }
        named.push(field);
    }
    Ok(Arguments::Named(named))
}

fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The `T` of `wrapper<T>`.
fn inside<'a>(wrapper: &str, ty: &'a Type) -> Option<&'a Type> {
    let Type::Path(path) = bare(ty) else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first() {
        Some(GenericArgument::Type(inner)) if arguments.args.len() == 1 => Some(bare(inner)),
        _ => None,
    }
}

fn pool(
    attr: &Attribute,
    ty: &Type,
    (lead, arguments): (Lead, &Arguments),
    problems: &mut Problems,
) -> Result<(Type, Shape)> {
    let wrong = |message| Err(Error::new_spanned(ty, message));
    let (model, room) = match (bare(ty), inside("Vec", ty)) {
        (Type::Array(array), _) => (bare(&array.elem), Some(array.len.clone())),
        (_, Some(model)) => (model, None),
        _ => return wrong("a pool is a `Vec<M>`, or `[M; N]` for at most `N` members"),
    };
    let first = match lead {
        Lead::For(item, items) => Some((item, items)),
        Lead::None if matches!(arguments, Arguments::Named(named) if named.is_empty()) => None,
        _ => {
            return wrong(
                "a pool starts empty, or with the members of `= for i in 0..n { .. }`; later ones \
                 get their parameters from a coupling, `.. -> pool.new { .. }`",
            );
        }
    };
    let max = pools::setting(attr, "max", problems);
    Ok((model.clone(), Shape::Pool(Box::new(Pool { room, max, first, totals: Vec::new() }))))
}

fn shape(ty: &Type, lead: Lead) -> Result<(Type, Shape)> {
    let wrong = |message| Err(Error::new_spanned(ty, message));
    let unbox = |ty| inside("Box", ty).map_or((bare(ty), false), |inner| (inner, true));
    let (model, shape) = if let Type::Array(array) = bare(ty) {
        let index = match lead {
            Lead::None => None,
            Lead::Index(index) => Some(index),
            _ => {
                return wrong(
                    "an array's members get their parameters by `= { .. }` or `= |i| { .. }`",
                );
            }
        };
        (bare(&array.elem), Shape::Array { len: array.len.clone(), index })
    } else if let Some(model) = inside("Vec", ty) {
        let Lead::For(item, items) = lead else {
            return wrong(
                "say how many members this `Vec` has: `= for i in 0..n { .. }`; if they come and go \
                 during the run, mark it `#[pool]`",
            );
        };
        (model, Shape::Vec { item, items })
    } else if let Some(inner) = inside("Option", ty) {
        let Lead::If(condition) = lead else {
            return wrong("say when this optional component exists: `= if condition { .. }`");
        };
        let (model, boxed) = unbox(inner);
        (model, Shape::Optional { boxed, condition })
    } else if let Lead::None = lead {
        let (model, boxed) = unbox(ty);
        (model, Shape::Single { boxed })
    } else {
        return wrong(
            "one component gets its parameters by `= { .. }`; `|i|` is for an array, `for` for a \
             `Vec`, and `if` for an `Option`",
        );
    };
    if matches!(model, Type::Array(_))
        || ["Vec", "Option", "Box"].iter().any(|wrapper| inside(wrapper, model).is_some())
    {
        return wrong(
            "a component is `M`, `[M; N]`, `Vec<M>`, `Box<M>`, `Option<M>` or `Option<Box<M>>`; \
             for a grid use one group, or a group of coupled models",
        );
    }
    Ok((model.clone(), shape))
}
