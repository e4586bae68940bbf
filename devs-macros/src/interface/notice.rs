//! Passes the notices of a run on to the collectors in a field.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, Member, PathArguments, Type, TypeArray, TypeSlice};

use crate::syntax::code::Runtime;
use crate::syntax::tokens::{is_primitive, optional, same};
use crate::syntax::{names, source};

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
