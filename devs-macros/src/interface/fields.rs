//! The code that gives fields their first values, and that shows and resets them.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Expr;

use super::{Added, Field, Interface, Role};
use crate::syntax::code::Runtime;
use crate::syntax::tokens::{same, uses_variable};
use crate::syntax::{names, source};

impl Interface {
    /// Fills each field's local variable from `__params` and `__builder`: first the parameters, with
    /// their checks, then the stream, then the constants, then the rest.
    pub fn first_values(&self) -> TokenStream {
        let runtime = &self.runtime;
        let private = &runtime.private;
        let [mut params, mut checks, mut stream, mut constants, mut variables] =
            [(); 5].map(|()| TokenStream::new());
        for field @ Field { name, ty, role, .. } in &self.fields {
            let local = field.local();
            let bind = runtime.bind(name, ty, &local);
            match role {
                Role::Param { check, .. } => {
                    params.extend(quote!(let #local = __params.#name; #bind));
                    if let Some(check) = check {
                        let (holds, value) =
                            (runtime.condition(check), runtime.show(ty, quote!(&#local)));
                        let (label, text) = (names::plain(name), source::text(check));
                        checks.extend(runtime.or_halt(
                            quote!(#private::require(__builder, #holds, #label, #value, #text)),
                        ));
                    }
                }
                Role::Constant(value) => {
                    let value = self.first_value(field, value);
                    constants.extend(quote!(let #local: #ty = #value; #bind));
                }
                Role::Variable { init: Some(value) } => {
                    let value = self.first_value(field, value);
                    variables.extend(quote!(let #local: #ty = #value;));
                }
                Role::Variable { init: None } => {
                    let default = runtime.default(ty, quote!(CanStart));
                    variables.extend(quote!(let #local: #ty = #default;));
                }
                Role::Random => {
                    let value = runtime.demand(
                        ty,
                        quote!(demands::IsStream::from_stream),
                        quote!(__builder.stream()),
                    );
                    stream.extend(quote!(let mut #local: #ty = #value;));
                }
                Role::Added(_) => {
                    variables.extend(quote!(let #local = ::core::default::Default::default();));
                }
            }
        }
        let broken =
            self.broken.iter().map(|(name, placeholder)| quote!(let #name = #placeholder;));
        quote!(#(#broken)* #params #checks #stream #constants #variables)
    }

    /// The code of an `#[init]` or a `#[constant]`, in which the stream and `?` can be used.
    fn first_value(&self, Field { name, ty, .. }: &Field, formula: &Expr) -> TokenStream {
        let (runtime, private) = (&self.runtime, &self.runtime.private);
        let checked = runtime.with_questions(formula);
        let mut value = runtime.setting(&checked, &self.times_in(formula, &[]));
        if let Some(stream) = self.stream()
            && uses_variable(formula, &stream.name)
        {
            let (name, local) = (&stream.name, stream.local());
            value = quote!({ let mut #name = &mut #local; #value });
        }
        if same(&checked, formula) {
            return value;
        }
        let label = names::plain(name);
        quote!(#private::first_value(__builder, #label, || { let __value: #ty = #value; __Ok(__value) })?)
    }

    /// `name: local,` for each field.
    pub fn field_initialisers(&self) -> TokenStream {
        let (fields, locals) =
            (self.fields.iter().map(|field| &field.name), self.fields.iter().map(Field::local));
        quote!(#(#fields: #locals,)*)
    }

    pub fn variables(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| {
            matches!(field.role, Role::Variable { .. } | Role::Added(Added::Datum | Added::Timer))
        })
    }

    /// The type of a function that is shown each field.
    pub fn visitor_type(&self) -> TokenStream {
        let core = &self.runtime.core;
        quote!(&mut dyn ::core::ops::FnMut(&__str, #core::Value<'_>))
    }

    /// Passes `__notice` on to one variable.
    fn notify(&self, Field { name, ty, role, resets, .. }: &Field) -> TokenStream {
        // Without `#[init]`, a missing `Default` is already reported, and this repeats that error.
        let purpose = match role {
            Role::Variable { init: None } => quote!(CanStart),
            _ => quote!(CanReset),
        };
        let reset = resets.then(|| self.runtime.default(ty, purpose));
        super::notice::notify(&self.runtime, &name.clone().into(), ty, reset)
    }

    /// The glue for the fields of an atomic model of either kind.
    pub fn atom_impl(&self) -> TokenStream {
        let (Runtime { private, time, .. }, visitor) = (&self.runtime, self.visitor_type());
        let header = self.implement(quote!(#private::Atom));
        let (first_values, initialisers) = (self.first_values(), self.field_initialisers());
        let shown = self.variables().map(|Field { name, ty, role, .. }| {
            let (label, core) = (names::plain(name), &self.runtime.core);
            let value = if let Role::Added(Added::Datum) = role {
                let value = self.runtime.show(ty, quote!(__datum));
                quote!(if let __Some(__datum) = &*self.#name { #value } else { #core::Value::Missing })
            } else {
                self.runtime.show(ty, quote!(&self.#name))
            };
            quote!(__visit(#label, #value);)
        });
        // A setting or stream that only goes into others' first values, or into a check, is no dead code.
        let formulas = self.fields.iter().filter_map(|field| match &field.role {
            Role::Param { check, .. } => check.as_ref(),
            _ => field.expression(),
        });
        let formulas = quote!(#(#formulas)*);
        let is_drawn_from =
            |it: &&Field| matches!(it.role, Role::Random) && uses_variable(&formulas, &it.name);
        let used = self.settings_in(&formulas).chain(self.fields.iter().filter(is_drawn_from));
        let used = used.map(|field| &field.name);
        let notified = self.variables().filter(|field| !matches!(field.role, Role::Added(_)));
        let notified = notified.map(|field| self.notify(field));
        let model = match self.broken.first() {
            Some((_, placeholder)) => quote!(#placeholder),
            None => quote!(Self { #initialisers }),
        };
        let (this, stats) =
            (&self.provided[0], self.stats_body(&quote!(), |formula| quote!(#formula)));
        quote!(#header {
            #[inline]
            fn new(
                __params: Self::Params,
                __builder: &mut #private::Builder<'_, '_, #time>,
            ) -> __Result<Self, #private::Halt> {
                #first_values
                __Ok(#model)
            }
            #[inline]
            fn variables(&self, __visit: #visitor) { #(#shown)* #(let _ = &self.#used;)* }
            #[inline]
            fn notify(&mut self, __notice: &mut #private::Notice<#time>) { #(#notified)* }
            #[inline]
            fn stats(&#this, __ending: #private::Ending<#time>) -> Self::Stats { #stats }
        })
    }
}
