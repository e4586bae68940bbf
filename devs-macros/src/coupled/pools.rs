//! The fields of a coupled model that change its structure: pools, and tables of links.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{Attribute, Error, Expr, Ident, Meta, Pat, Result, Token, Type, Visibility};

use super::ast::{Component, Network, Shape, Table};
use super::build;
use crate::interface::before_self;
use crate::syntax::code::Runtime;
use crate::syntax::problems::Problems;
use crate::syntax::source::{self, Docs};
use crate::syntax::tokens::{blaming, mentions, regroup, same};
use crate::syntax::{attributes, names};

/// The value in `#[attr(key = value)]`, which may also be a bare `#[attr]`.
pub fn setting(attr: &Attribute, key: &str, problems: &mut Problems) -> Option<Expr> {
    if let Meta::Path(_) = attr.meta {
        return None;
    }
    let pair = attr.parse_args::<syn::MetaNameValue>().ok().filter(|pair| pair.path.is_ident(key));
    if pair.is_none() {
        let name = source::text(attr.path());
        problems.report(attr, format!("this is written `#[{name}]` or `#[{name}({key} = 100)]`"));
    }
    pair.map(|pair| pair.value)
}

/// Reads what follows the two ends of a table of links.
pub fn read_table(
    (mut attrs, vis, name): (Vec<Attribute>, Visibility, Ident),
    (start, end): (Type, Option<Type>),
    input: ParseStream,
    problems: &mut Problems,
) -> Result<Table> {
    let Some((attr, end)) = attributes::take(&mut attrs, "links").pop().zip(end) else {
        let message = format!(
            "a table of links is written `#[links] {name}: a -> b`, where each end is a group, a pool \
             or a type; couplings go after the struct"
        );
        return Err(Error::new(name.span(), message));
    };
    let mut first = None;
    if let Some(equals) = input.parse::<Option<Token![=]>>()? {
        let form = "the first links are written `= for i in 0..n { (i, i + 1) }`";
        let each: syn::ExprForLoop = input.parse().map_err(|_| Error::new_spanned(equals, form))?;
        let [syn::Stmt::Expr(link @ Expr::Tuple(pair), None)] = &each.body.stmts[..] else {
            return Err(Error::new_spanned(each.body, form));
        };
        if pair.elems.len() != 2 {
            return Err(Error::new_spanned(pair, form));
        }
        let (item, link): (Pat, _) = (*each.pat, before_self(link.clone(), problems));
        first = Some((item, before_self(*each.expr, problems), link));
    }
    let (docs, room) = (Docs::of(&attrs), setting(&attr, "room", problems));
    Ok(Table { attrs, docs, vis, name, ends: [start, end], room, first })
}

impl Table {
    pub fn type_text(&self) -> String {
        self.ends.each_ref().map(source::text).join(" -> ")
    }

    /// The component that each end names, if it names one.
    fn components<'a>(&self, network: &'a Network) -> [Option<&'a Component>; 2] {
        self.ends.each_ref().map(|end| network.components.iter().find(|it| same(&it.name, end)))
    }

    fn pools<'a>(&self, network: &'a Network) -> [Option<&'a Component>; 2] {
        self.components(network).map(|end| end.filter(|component| component.pool().is_some()))
    }

    /// What the table holds for each end: a handle, an index, or the type that is written there.
    fn keys(&self, network: &Network) -> [TokenStream; 2] {
        let (core, components) = (&network.interface.runtime.core, self.components(network));
        [0, 1].map(|end| match components[end] {
            Some(Component { shape: Shape::Pool(_), checked, .. }) => {
                quote!(#core::Handle<#checked>)
            }
            Some(_) => quote!(::core::primitive::usize),
            None => self.ends[end].to_token_stream(),
        })
    }

    fn ty(&self, network: &Network) -> TokenStream {
        let (private, [start, end]) =
            (network.interface.runtime.private_path(), self.keys(network));
        let room = self.room.as_ref().map_or(quote!(#private::DEFAULT_ROOM), |room| quote!(#room));
        quote!(#private::Table<#start, #end, { #room }>)
    }
}

pub fn table_field(
    table @ Table { attrs, vis, name, .. }: &Table,
    network: &Network,
) -> TokenStream {
    let ty = table.ty(network);
    quote!(#(#attrs)* #vis #name: #ty)
}

/// Builds a table into its local variable, after the components.
pub fn build_table(table: &Table, network: &Network) -> TokenStream {
    let runtime @ Runtime { private, .. } = &network.interface.runtime;
    let (label, local, ty) =
        (names::plain(&table.name), build::local(&table.name), table.ty(network));
    let first = match &table.first {
        Some((item, items, Expr::Tuple(pair))) => {
            let pool = |name: &Ident| {
                let local = build::local(name);
                quote!(#local.as_ref().expect("it is built"))
            };
            let (items, values) = (runtime.code(items), [&pair.elems[0], &pair.elems[1]]);
            let link = link(table, values, &source::text(pair), &pool, network);
            quote!(#private::demands::members(#items, |#item| #link))
        }
        _ => quote!(::core::iter::empty()),
    };
    runtime.or_halt(quote!(<#ty>::__build(__builder.component(#label), #first, &mut #local)))
}

/// The keys for the two ends of a link, or the cause why there are none. `text` is what that quotes.
pub fn link(
    table: &Table,
    values: [&Expr; 2],
    text: &str,
    reach: &dyn Fn(&Ident) -> TokenStream,
    network: &Network,
) -> TokenStream {
    let (runtime, pools, keys) =
        (&network.interface.runtime, table.pools(network), table.keys(network));
    let [start, end] = [0, 1].map(|end| match pools[end] {
        Some(pool) => {
            let (name, pool) = (member_name(pool, values[end], runtime), reach(&pool.name));
            quote!(#pool.__resolve(#name, #text))
        }
        None => {
            let value = runtime.owned(values[end], &keys[end]);
            quote!(__Ok(#value))
        }
    });
    let private = &runtime.private;
    quote!(#private::both_ends(#start, #end))
}

/// An expression that must name a member of `pool`.
pub fn member_name(pool: &Component, member: &Expr, runtime: &Runtime) -> TokenStream {
    let (code, model) = (runtime.code(member), &pool.checked);
    runtime.demand(member, quote!(NamesMember::name), quote!(__PhantomData::<#model>, #code))
}

/// Gives `code` the tables of `owner` that it names.
pub fn bind_tables(code: &TokenStream, network: &Network, owner: &TokenStream) -> TokenStream {
    let tables = network.tables.iter().map(|table| &table.name);
    let used = tables.filter(|name| mentions(code, &names::plain(name)));
    used.map(|name| quote!(let #name = &#owner.#name.__links;)).collect()
}

/// Finds each `pool.sum(..)` and `pool.tally(..)` in the formulas, so that the pool can keep it.
pub fn gather_totals(Network { interface, components, .. }: &mut Network) {
    for formula in interface.stats.iter().flat_map(|stat| &stat.formula) {
        with_totals(formula.to_token_stream(), &mut |pool, method, part| {
            let component = components.iter_mut().find(|it| it.name == *pool)?;
            let Shape::Pool(pool) = &mut component.shape else { return None };
            if !pool.totals.iter().any(|known| known.0 == *method && same(&known.1, part)) {
                pool.totals.push((method.clone(), part.clone()));
            }
            None
        });
    }
}

/// A formula in which each of those calls reads what its pool has kept.
pub fn reading_totals(formula: TokenStream, network: &Network) -> TokenStream {
    with_totals(formula, &mut |pool, method, part| {
        let pool = network.components.iter().find(|it| it.name == *pool)?.pool()?;
        pool.totals.iter().position(|known| known.0 == *method && same(&known.1, part))
    })
}

type FindTotal<'a> = dyn FnMut(&Ident, &Ident, &TokenStream) -> Option<usize> + 'a;

/// Shows `find` each `name.sum(part)` and `name.tally(part)`, and rewrites those that it finds.
fn with_totals(code: TokenStream, find: &mut FindTotal<'_>) -> TokenStream {
    let mut output: Vec<TokenTree> = Vec::new();
    for token in code {
        let TokenTree::Group(group) = &token else {
            output.push(token);
            continue;
        };
        let is_dot =
            |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == '.');
        if let [before @ .., TokenTree::Ident(pool), dot, TokenTree::Ident(method)] =
            &mut output[..]
            && (method == "sum" || method == "tally")
            && is_dot(dot)
            && !before.last().is_some_and(is_dot)
            && let part = group.stream()
            && let Some(position) = find(pool, method, &part)
        {
            let add = blaming(&*method, quote!(__total.#method));
            *method = Ident::new("__total", method.span());
            let arguments = quote!(#position, |__total, __stats| #add(__stats, #part));
            output.push(Group::new(Delimiter::Parenthesis, arguments).into());
        } else {
            output.push(regroup(group, with_totals(group.stream(), find)));
        }
    }
    output.into_iter().collect()
}

/// The methods through which the runtime has the pools and tables make their changes.
pub fn changes(network: &Network) -> Option<TokenStream> {
    let interface = &network.interface;
    let runtime @ Runtime { core, private, .. } = &interface.runtime;
    let pools = network.components.iter().filter(|component| component.pool().is_some());
    let names: Vec<_> =
        pools.clone().map(|it| &it.name).chain(network.tables.iter().map(|it| &it.name)).collect();
    let pools = pools.map(|pool| change_pool(pool, network));
    let tables = network.tables.iter().map(|table| {
        let (name, label) = (&table.name, names::plain(&table.name));
        let ends = table.pools(network).into_iter().zip([quote!(__start), quote!(__end)]);
        let tests = ends.filter_map(|(pool, end)| pool.map(|Component { name, .. }| quote!(self.#name.__has(#end))));
        runtime.or_halt(quote!(self.#name.__change((__id, #label), __step, |__start, __end| #(#tests &&)* true)))
    });
    let (pass, step) = (interface.pass_generics(), interface.step_type());
    (!names.is_empty()).then(|| {
        quote! {
            #[inline]
            fn changing(&self) -> __u32 { #(self.#names.__is_changing() as __u32)+* }
            #[inline]
            fn change<#pass>(&mut self, __id: __u32, __path: &#core::Path<'_>, __step: #step) -> #private::Flow {
                #(#pools)*
                #(#tables)*
                __Ok(())
            }
        }
    })
}

fn change_pool(component: &Component, network: &Network) -> TokenStream {
    let (name, interface) = (&component.name, &network.interface);
    let totals = component.pool().into_iter().flat_map(|pool| &pool.totals);
    let totals = totals.enumerate().map(|(position, (method, part))| {
        let code = interface.runtime.code(part);
        let add = blaming(method, quote!(__totals[#position].#method));
        quote!(#add(__stats, #code);)
    });
    let totals = quote!(#(#totals)*);
    let links = network.tables.iter().flat_map(|table| {
        let ends =
            table.pools(network).into_iter().zip([quote!(__forget_from), quote!(__forget_to)]);
        let (own, table) =
            (ends.filter(|(pool, _)| pool.is_some_and(|it| it.name == *name)), &table.name);
        own.map(move |(_, forget)| quote!(self.#table.#forget(__member);))
    });
    let (settings, label) = (interface.bind_settings(&totals, &quote!(self)), names::plain(name));
    interface.runtime.or_halt(quote! {
        self.#name.__change::<__Pass>((__id, __path, #label), __step, |__member, __stats, __totals| {
            #(#links)*
            if __stats.is_some() { #settings #totals }
        })
    })
}
