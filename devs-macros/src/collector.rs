//! `#[derive(Collector)]`, and the same code for the fields of a model.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, ItemStruct, Member, PathArguments, Type, TypeArray, TypeSlice};

use crate::interface::Options;
use crate::syntax::code::Runtime;
use crate::syntax::problems::Problems;
use crate::syntax::tokens::{is_primitive, optional, quiet_code, same};
use crate::syntax::{names, source};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut problems = Problems::default();
    let Ok(item) = syn::parse2::<ItemStruct>(input) else {
        return quote!(::core::compile_error!("`#[derive(Collector)]` goes on a struct"););
    };
    let runtime = Options::from_attribute(&item.attrs, "collector", &mut problems).runtime();
    let Runtime { core, private, time, .. } = &runtime;
    let (name, (parameters, arguments, bounds)) = (&item.ident, item.generics.split_for_impl());
    let members = item.fields.members().zip(&item.fields);
    let fields = members.map(|(member, field)| notify(&runtime, &member, &field.ty, None));
    let quiet = quiet_code();
    quote!(#problems #quiet const _: () = {
        use #core::__private::prelude::*;
        impl #parameters #core::stats::Collector<#time> for #name #arguments #bounds {
            #core::__collector_methods!(#time);
            fn __notify(&mut self, __notice: &mut #private::Notice<#time>) { #(#fields)* }
        }
    };)
}

/// Passes `__notice` on to a field of `self`. `reset` is its value after a warm-up, if it has one.
pub fn notify(
    Runtime { private, time, .. }: &Runtime,
    field: &Member,
    ty: &Type,
    reset: Option<TokenStream>,
) -> TokenStream {
    if is_primitive(ty) || same(ty, quote!(Time)) {
        return reset.map_or(quote!(), |it| quote!(if __notice.is_warm() { self.#field = #it; }));
    }
    let label = match field {
        Member::Named(name) => names::plain(name),
        Member::Unnamed(position) => source::text(position),
    };
    let held = held(ty);
    let (subject, reset) =
        (quote!(#private::detect::Subject), optional(reset.map(|it| quote!(|| #it))));
    quote!(__notice.pass_to(
        (#label, &mut self.#field),
        (&&&#subject(__PhantomData::<(#ty, #time)>)).__listener(),
        (&&&&#subject(__PhantomData::<#held>)).__holds(),
        #reset,
    );)
}

/// The type whose marks tell what a `ty` holds: it is without the standard containers, since the marks
/// do not show through all of them. What borrows would seem to be marked, so it counts as empty.
fn held(ty: &Type) -> TokenStream {
    const CONTAINERS: &str =
        "Arc BTreeMap Box Cell HashMap Mutex Option Rc RefCell RwLock Vec VecDeque";
    match ty {
        Type::Array(TypeArray { elem, .. }) | Type::Slice(TypeSlice { elem, .. }) => held(elem),
        Type::Group(group) => held(&group.elem),
        Type::Tuple(tuple) => {
            let parts = tuple.elems.iter().map(held);
            quote!((#(#parts,)*))
        }
        Type::Path(path)
            if let Some(last) = path.path.segments.last()
                && CONTAINERS.split(' ').any(|name| last.ident == name)
                && let PathArguments::AngleBracketed(arguments) = &last.arguments
                && let position = usize::from(last.ident.to_string().ends_with("Map"))
                && let Some(GenericArgument::Type(inner)) = arguments.args.iter().nth(position) =>
        {
            held(inner)
        }
        Type::TraitObject(_) => quote!(()),
        _ if same(ty, quote!(str)) || source::text(ty).contains('\'') => quote!(()),
        _ => quote!(#ty),
    }
}
