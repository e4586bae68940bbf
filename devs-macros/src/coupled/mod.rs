//! `coupled!`: components, and the couplings between them.

mod ast;
mod build;
mod checks;
mod describe;
mod fields;
mod glue;
mod invariants;
mod parse;
mod pools;
mod reads;
mod requests;
mod resolve;
mod routing;
mod senders;
mod slips;

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};

use crate::interface::Options;
use crate::syntax::problems::Problems;
use crate::syntax::{cfg, recovery, tokens};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut problems = Problems::default();
    let leading = |input: ParseStream| {
        Ok((parse::attributes(input, &mut problems)?, input.parse::<TokenStream>()?))
    };
    let (attrs, rest) = match leading.parse2(tokens::unify_names(input.clone())) {
        Ok(parts) => parts,
        Err(error) => return error.into_compile_error(),
    };
    let options = Options::from_attribute(&attrs, "coupled", &mut problems);
    let core = options.runtime().core;
    if let Some(both) = cfg::decide(&input, |input| quote!(#core::coupled! { #input })) {
        return both;
    }
    if cfg::is_off(&attrs) {
        return TokenStream::new();
    }
    let parsed = recovery::parse_up_to(&input, rest, |input| {
        parse::network(input, attrs, &options, &mut problems)
    });
    let Some((mut network, written)) = problems.keep(parsed) else {
        return quote!(#problems);
    };
    network.couplings = resolve::couplings(written, &network, &mut problems);
    pools::gather_totals(&mut network);
    slips::check(&mut network, &mut problems);

    let port_traits = checks::components(&mut network);
    let type_traits = network.couplings.iter().flat_map(|it| [it].into_iter().chain(it.sequels()));
    let type_traits = type_traits.map(|it| checks::same_type(it, &network.interface));
    let (definition, impls) = (glue::definition(&network), glue::impls(&network));
    let private = &network.interface.runtime.private;
    let model = network.interface.expand(
        &quote!(#private::Coordinator),
        &describe::kind(&network),
        &quote!(#port_traits #(#type_traits)* #impls),
        || invariants::reading(&network),
    );
    quote!(#problems #definition #model)
}
