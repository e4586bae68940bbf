//! Prepares users' expressions to stand in generated code.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Ident, Lit, Stmt, Type};

use super::tokens::{blaming, demand, is_primitive, regroup};
use super::units::Times;
use super::{literal, source};

/// How generated code reaches `devs_core` and the model's time type.
pub struct Runtime {
    pub core: TokenStream,
    /// The hidden module of `core`, inside the block that [`Interface::expand`] makes.
    ///
    /// [`Interface::expand`]: crate::interface::Interface::expand
    pub private: TokenStream,
    pub time: TokenStream,
    /// The time type as the user wrote it, if it is not the default.
    pub written_time: Option<TokenStream>,
}

impl Runtime {
    pub fn new(core: Option<TokenStream>, time: Option<TokenStream>) -> Self {
        let core = core.unwrap_or_else(|| quote!(::devs_core));
        Self {
            private: quote!(__runtime),
            time: time.clone().unwrap_or_else(|| quote!(#core::Time)),
            written_time: time,
            core,
        }
    }

    /// The hidden module of `core`, from anywhere.
    pub fn private_path(&self) -> TokenStream {
        let core = &self.core;
        quote!(#core::__private)
    }

    /// The user's tokens, with time literals turned into times.
    pub fn code(&self, tokens: impl ToTokens) -> TokenStream {
        let mut output: Vec<TokenTree> = Vec::new();
        for token in tokens.into_token_stream() {
            match &token {
                TokenTree::Group(group) if !ends_with_time_macro(&output) => {
                    output.push(regroup(group, self.code(group.stream())));
                }
                TokenTree::Literal(written) => match literal::nanos(&Lit::new(written.clone())) {
                    Some(nanos) => {
                        let (core, time, nanos) = (&self.core, &self.time, literal::tokens(nanos));
                        let exact =
                            quote_spanned!(written.span()=> #core::Time::from_nanos(#nanos));
                        output.extend(match self.written_time {
                            Some(_) => quote_spanned! {written.span()=>
                                <#time as #core::SimTime>::from_time(#exact)
                            },
                            None => blaming(written, exact),
                        });
                    }
                    None => output.push(token),
                },
                _ => output.push(token),
            }
        }
        output.into_iter().collect()
    }

    /// An expression in which `?` ends the run.
    pub fn fallible(&self, expr: &Expr) -> TokenStream {
        self.code(self.with_questions(expr))
    }

    /// `expr`, with each `?` rewritten to return a `Failure`.
    pub fn with_questions(&self, expr: &Expr) -> Expr {
        let mut expr = expr.clone();
        Questions(self).visit_expr_mut(&mut expr);
        expr
    }

    /// The statements of an action.
    pub fn action(&self, statements: &[Stmt]) -> TokenStream {
        let statements = statements.iter().cloned().map(|mut statement| {
            Questions(self).visit_stmt_mut(&mut statement);
            match statement {
                Stmt::Expr(expr, None) => quote!(#expr;),
                other => other.into_token_stream(),
            }
        });
        self.code(quote!({ #(#statements)* }))
    }

    /// A guard, invariant or check.
    pub fn condition(&self, expr: &Expr) -> TokenStream {
        let (private, code) = (&self.private, self.code(expr));
        let arguments = quote!(__holds, #private::demands::Condition);
        let holds = self.demand(expr, quote!(demands::CanBe::holds), arguments);
        quote!({ let __holds = #code; #holds })
    }

    /// An expression that must be the index of a member of a group.
    pub fn index(&self, expr: &Expr) -> TokenStream {
        self.demand(expr, quote!(demands::Integer::checked), self.code(expr))
    }

    /// Passes on the `Halt` of `call`. This is `?`, but much less for the compiler to check.
    pub fn or_halt(&self, call: TokenStream) -> TokenStream {
        let private = &self.private;
        quote!(if let __Err(_) = #call {
            return __Err(#private::Halt);
        })
    }

    /// An expression that must be a time. `key` is the word that asks for it.
    pub fn duration(&self, key: impl ToTokens, expr: &Expr) -> TokenStream {
        let (time, code) = (blaming(key, self.time.clone()), self.code(expr));
        quote!({ let __time: #time = #code; __time })
    }

    /// `value` for a parameter or variable. A time serves for any type that is made from one.
    pub fn setting(&self, value: &Expr, times: &Times) -> TokenStream {
        if self.written_time.is_none() && times.include(value) {
            return self.demand(value, quote!(demands::TakesTime::from_time), self.code(value));
        }
        self.code(value)
    }

    /// Calls a method of one of the traits in `demands` or `values`, whose errors speak to the modeller.
    pub fn demand(
        &self,
        blamed: impl ToTokens,
        method: TokenStream,
        arguments: impl ToTokens,
    ) -> TokenStream {
        let private = &self.private;
        demand(blamed, quote!(#private::#method), arguments)
    }

    /// The default of `ty`. The trait `purpose` says why it is needed.
    pub fn default(&self, ty: impl ToTokens, purpose: TokenStream) -> TokenStream {
        let private = &self.private;
        let arguments = quote!(__PhantomData::<#ty>, #private::demands::ThisModel);
        self.demand(ty, quote!(values::#purpose::default), arguments)
    }

    /// A clone of the value behind `reference`. The trait `purpose` says why it is needed.
    pub fn copy(
        &self,
        blamed: impl ToTokens,
        purpose: TokenStream,
        reference: TokenStream,
    ) -> TokenStream {
        let private = &self.private;
        self.demand(
            blamed,
            quote!(values::#purpose::clone),
            quote!(#reference, #private::demands::ThisModel),
        )
    }

    /// A `ty` from `value`, which is one or is a reference to one.
    pub fn owned(&self, value: &Expr, ty: impl ToTokens) -> TokenStream {
        let (private, code) = (&self.private, self.code(value));
        let arguments = quote!(#code, __PhantomData::<#ty>, #private::demands::ThisModel);
        let owned = self.demand(value, quote!(values::CanPass::owned), arguments);
        // The tuple keeps the type that the receiver wants from being read back into the call.
        blaming(value, quote!((#owned,).0))
    }

    /// Binds `name` to the value at `place` if that is `Copy`, and else to a reference.
    pub fn bind(&self, name: &Ident, ty: &Type, place: impl ToTokens) -> TokenStream {
        if is_primitive(ty) {
            return quote!(let #name = #place;);
        }
        let private = &self.private;
        quote!(let #name = (&&#private::detect::Subject(&#place)).__peek();)
    }
}

/// `time!` reads its literal itself.
fn ends_with_time_macro(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., TokenTree::Ident(name), TokenTree::Punct(bang)]
        if name == "time" && bang.as_char() == '!')
}

/// Rewrites `?`, so that it takes an `Option` or any error type.
struct Questions<'a>(&'a Runtime);

impl VisitMut for Questions<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            // These have a `?` of their own.
            Expr::Closure(_) | Expr::Async(_) | Expr::TryBlock(_) => {}
            Expr::Try(attempt) => {
                let text = source::text(&attempt.expr);
                let blamed = attempt.to_token_stream();
                self.visit_expr_mut(&mut attempt.expr);
                let private = &self.0.private;
                let result =
                    self.0.demand(blamed, quote!(demands::CanFail::into_result), &attempt.expr);
                *expr = Expr::Verbatim(quote_spanned! {attempt.question_token.span()=>
                    (match #result {
                        __Ok(__value) => __value,
                        __Err(__error) => return __Err(
                            (&&&&#private::detect::Subject(&__error)).__explain(#text)
                        ),
                    })
                });
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
