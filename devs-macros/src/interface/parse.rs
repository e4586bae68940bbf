//! Reads the attributes that all kinds of model share.

use darling::FromMeta;
use darling::util::Flag;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Expr, Generics, Ident, Meta, Token, Type, Visibility, parse_quote};

use super::{Field, Interface, Port, Role, Stat, before_self};
use crate::syntax::attributes::{self, ON_FIELDS, take};
use crate::syntax::code::Runtime;
use crate::syntax::problems::Problems;
use crate::syntax::source::Docs;
use crate::syntax::{cfg, gate, names, recovery, tokens};

/// An expression as written. darling's own `Expr` would read a string literal as code.
pub struct Written(pub Expr);

impl FromMeta for Written {
    fn from_expr(expr: &Expr) -> darling::Result<Self> {
        Ok(Self(expr.clone()))
    }
}

/// The settings in `#[atomic(..)]`, `#[coupled(..)]` or `#[ports(..)]`.
#[derive(Default, FromMeta)]
pub struct Options {
    #[darling(rename = "crate")]
    core: Option<Written>,
    time: Option<Written>,
    pub confluent: Option<Written>,
    pub replies: Option<Written>,
}

impl Options {
    pub fn of_atomic(tokens: &TokenStream, problems: &mut Problems) -> Self {
        let forms = ["time = ..", "confluent = ..", "replies = ..", "crate = .."];
        attributes::settings(tokens, "atomic", &forms, problems)
    }

    /// Reads `#[name(..)]`, for the macros whose models have no confluent order to set.
    pub fn from_attribute(attrs: &[Attribute], name: &str, problems: &mut Problems) -> Self {
        let own = attrs.iter().filter(|attr| attr.path().is_ident(name));
        let lists: Vec<_> = own.map(|attr| arguments(attr, problems)).collect();
        let tokens = lists.iter().filter(|list| !list.is_empty());
        let options: Self = attributes::settings(
            &quote!(#(#tokens),*),
            name,
            &["time = ..", "crate = .."],
            problems,
        );
        for (key, value) in [("confluent", &options.confluent), ("replies", &options.replies)] {
            if let Some(Written(value)) = value {
                problems.report(value, format!("only an `#[atomic]` model has a `{key}` setting"));
            }
        }
        options
    }

    pub fn runtime(&self) -> Runtime {
        let tokens = |written: &Written| written.0.to_token_stream();
        Runtime::new(self.core.as_ref().map(tokens), self.time.as_ref().map(tokens))
    }
}

#[derive(Default, FromMeta)]
struct ParamOptions {
    default: Option<Written>,
    check: Option<Written>,
}

#[derive(Default, FromMeta)]
struct StatOptions {
    reset: Flag,
}

/// What is in the parentheses of an attribute that can do without them.
fn arguments(attr: &Attribute, problems: &mut Problems) -> TokenStream {
    match &attr.meta {
        Meta::List(list) => return list.tokens.clone(),
        Meta::NameValue(_) => problems.report(attr, "settings go in parentheses: `(name = ..)`"),
        Meta::Path(_) => {}
    }
    TokenStream::new()
}

/// The entries of each `#[name(a, b, ..)]`.
fn entries<T>(
    attrs: &mut Vec<Attribute>,
    (name, example): (&str, &str),
    problems: &mut Problems,
    entry: impl Fn(Docs, ParseStream, &mut Problems) -> syn::Result<T>,
) -> Vec<T> {
    let mut found = Vec::new();
    for attr in take(attrs, name) {
        let result = attributes::arguments(&attr, example, |input| {
            recovery::list(input, problems, starts_entry, |input, problems| {
                let attrs = input.call(Attribute::parse_outer)?;
                let parsed = entry(Docs::of(&attrs), input, problems)?;
                found.extend((!cfg::is_off(&attrs)).then_some(parsed));
                Ok(())
            });
            Ok(())
        });
        problems.keep(result);
    }
    found
}

fn starts_entry(input: ParseStream) -> bool {
    let ahead = input.fork();
    let is_signal =
        ahead.call(Ident::parse_any).is_ok() && (ahead.is_empty() || ahead.peek(Token![,]));
    is_signal || recovery::starts_field(input)
}

/// Removes and reads `#[input(..)]` or `#[output(..)]`. A port whose type is wrong is kept, so that
/// its edges and couplings still find it.
pub fn parse_ports(
    attrs: &mut Vec<Attribute>,
    direction: &str,
    runtime: &Runtime,
    problems: &mut Problems,
) -> Vec<Port> {
    entries(attrs, (direction, "job: Job, stop"), problems, |docs, input, problems| {
        let name = names::parse(input, "expected the name of a port")?;
        if input.is_empty() || input.peek(Token![,]) {
            return Ok(Port { docs, name, ty: parse_quote!(()), is_signal: true });
        }
        let ty = recovery::attempt(input, |input| {
            input.parse::<Token![:]>()?;
            input.parse()
        });
        let form = "a port is written `name: Type`, or `name` alone for a bare signal";
        let ty = problems.keep(ty.map_err(|error| Error::new(error.span(), form)));
        let ty = ty.unwrap_or_else(|| {
            recovery::skip_rest(input, starts_entry);
            Type::Verbatim(gate::pass(runtime, problems.placeholder(), quote!(())))
        });
        Ok(Port { docs, name, ty, is_signal: false })
    })
}

fn parse_formula(docs: Docs, input: ParseStream, problems: &mut Problems) -> syn::Result<Stat> {
    let name = names::parse(input, "expected the name of a statistic")?;
    let form = |_| {
        let message = format!("a computed statistic is written `{name}: Type = expression`");
        Error::new(name.span(), message)
    };
    input.parse::<Token![:]>().map_err(form)?;
    let ty = input.parse()?;
    let formula = recovery::attempt(input, |input| {
        input.parse::<Token![=]>().map_err(form)?;
        input.parse()
    });
    let formula = problems.keep(formula).unwrap_or_else(|| {
        recovery::skip_rest(input, starts_entry);
        problems.placeholder()
    });
    Ok(Stat { docs, name, ty, formula: Some(formula) })
}

/// Leaves out each port whose name, or the enum variant made from it, is taken.
fn keep_distinct(lists: [&mut Vec<Port>; 2], problems: &mut Problems) {
    let mut seen: Vec<Ident> = Vec::new();
    for ports in lists {
        let start = seen.len();
        ports.retain(|Port { name, .. }| {
            let twin = seen.iter().rposition(|other| names::variant(other) == names::variant(name));
            match twin.map(|twin| &seen[twin]) {
                Some(twin) if twin == name => problems.report(
                    name,
                    format!(
                        "there is already a port called `{name}`; inputs and outputs all need \
                         different names"
                    ),
                ),
                Some(twin) => problems
                    .report(name, format!("the port names `{twin}` and `{name}` are too alike")),
                None => {}
            }
            seen.push(name.clone());
            // An output named like an input stays, so that what sends on it is no further mistake.
            twin.is_none_or(|twin| twin < start)
        });
    }
}

impl Interface {
    /// Reads the ports and computed statistics, and removes their attributes.
    pub fn new(
        options: &Options,
        attrs: &mut Vec<Attribute>,
        (vis, anchor, name, generics): (&Visibility, Span, &Ident, &Generics),
        problems: &mut Problems,
    ) -> Self {
        let runtime = options.runtime();
        let mut this = Self {
            docs: Docs::of(attrs),
            vis: vis.clone(),
            name: name.clone(),
            generics: generics.clone(),
            demands: Vec::new(),
            provided: tokens::provided(anchor),
            aliases: TokenStream::new(),
            inputs: parse_ports(attrs, "input", &runtime, problems),
            outputs: parse_ports(attrs, "output", &runtime, problems),
            fields: Vec::new(),
            broken: Vec::new(),
            stats: Vec::new(),
            hides_stats: false,
            runtime,
        };
        this.check_time();
        keep_distinct([&mut this.inputs, &mut this.outputs], problems);
        for stat in entries(attrs, ("stat", "name: Type = expression"), problems, parse_formula) {
            this.add_stat(stat, problems);
        }
        this
    }

    /// Has the compiler check, once, a time type that the user chose.
    fn check_time(&mut self) {
        let Some(time) = &self.runtime.written_time else { return };
        let private = self.runtime.private_path();
        if self.generics.params.iter().all(|param| !crate::syntax::generics::uses(time, param)) {
            let check = quote!(<#time as #private::demands::CountsTime>::HOLDS);
            self.runtime.time = self.checked("Time", &check, &time.clone());
        }
    }

    /// Fields come before formulas, as a reader meets counts before what is derived from them.
    fn add_stat(&mut self, stat: Stat, problems: &mut Problems) {
        let name = &stat.name;
        if self.stats.iter().any(|other| other.name == *name) {
            return problems.report(name, format!("there is already a statistic called `{name}`"));
        }
        let fields = self.stats.iter().filter(|other| other.formula.is_none()).count();
        self.stats.insert(if stat.formula.is_none() { fields } else { self.stats.len() }, stat);
    }

    /// Reads the fields of an atomic model, and removes their attributes.
    pub fn add_fields(&mut self, fields: &mut syn::Fields, problems: &mut Problems) {
        if let syn::Fields::Unnamed(unnamed) = fields {
            let message = "a model's variables need names: write `struct Name { field: Type }`";
            problems.report(&unnamed, message);
            self.broken.push((Ident::new("__unnamed", Span::call_site()), problems.placeholder()));
        }
        let is_stat = |attr: &Attribute| attr.path().is_ident("stat");
        let mut stats = fields.iter().filter(|field| field.attrs.iter().any(is_stat));
        self.hides_stats = stats.all(|field| matches!(field.vis, Visibility::Inherited));
        for field in fields.iter_mut().filter(|field| !cfg::is_off(&field.attrs)) {
            match &field.ident {
                Some(name) => self.add_field(&mut field.attrs, name, &field.ty, problems),
                None => field.attrs.retain(|attr| !attributes::is_among(attr, &ON_FIELDS)),
            }
        }
        self.check_units(&[], problems);
    }

    /// Reads one field, and removes its attributes.
    pub fn add_field(
        &mut self,
        attrs: &mut Vec<Attribute>,
        name: &Ident,
        ty: &Type,
        problems: &mut Problems,
    ) {
        let docs = Docs::of(attrs);
        let (mut role, mut stat) = (None, None::<StatOptions>);
        for attr in attrs.extract_if(.., |attr| attributes::is_among(attr, &ON_FIELDS)) {
            if attr.path().is_ident("stat") {
                let tokens = arguments(&attr, problems);
                stat = Some(attributes::settings(&tokens, "stat", &["reset"], problems));
            } else if role.is_some() {
                problems.report(
                    &attr,
                    "a field takes only one of `#[param]`, `#[constant]`, `#[init]` and \
                     `#[random]`",
                );
            } else {
                role = Some(self.parse_role(&attr, problems));
            }
        }
        let role = role.unwrap_or(Role::Variable { init: None });
        let wants_reset = stat.as_ref().is_some_and(|stat| stat.reset.is_present());
        let resets = wants_reset && matches!(role, Role::Variable { .. });
        if wants_reset && !resets {
            problems.report(name, "only a variable can be `reset`; write plain `#[stat]`");
        }
        if stat.is_some() {
            let stat =
                Stat { docs: docs.clone(), name: name.clone(), ty: ty.clone(), formula: None };
            self.add_stat(stat, problems);
        }
        self.fields.push(Field { docs, name: name.clone(), ty: ty.clone(), role, resets });
    }

    fn parse_role(&self, attr: &Attribute, problems: &mut Problems) -> Role {
        if attr.path().is_ident("param") {
            let (before, tokens) = (problems.count(), arguments(attr, problems));
            let ParamOptions { default, check } =
                attributes::settings(&tokens, "param", &["default = ..", "check = .."], problems);
            // What could not be read may be a default, which those who use the model rely on.
            let lost = (problems.count() > before).then(|| problems.placeholder());
            let [default, check] =
                [default, check].map(|value| value.map(|it| before_self(it.0, problems)));
            let default = default.map(|default| self.standing_alone(default, problems));
            return Role::Param { default: default.or(lost), check };
        }
        if attr.path().is_ident("random") {
            if !matches!(attr.meta, Meta::Path(_)) {
                problems.report(attr, "`#[random]` takes no settings; the seed is set for a run");
            } else if self.stream().is_some() {
                problems.report(attr, "a model has one random stream; draw everything from that");
            }
            return Role::Random;
        }
        let value = problems.keep(attributes::arguments(attr, "2 * size", |input| input.parse()));
        let value = before_self(value.unwrap_or_else(|| problems.placeholder()), problems);
        if attr.path().is_ident("constant") {
            Role::Constant(value)
        } else {
            Role::Variable { init: Some(value) }
        }
    }
}
