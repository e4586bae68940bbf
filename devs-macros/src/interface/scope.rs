//! The names that an expression can use, and slips with them.

use quote::ToTokens;
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{Expr, Ident};

use super::{Field, Interface, Role};
use crate::syntax::pattern;
use crate::syntax::problems::Problems;
use crate::syntax::tokens::same;
use crate::syntax::units::Times;

impl Field {
    fn is_time(&self) -> bool {
        same(&self.ty, quote::quote!(Time))
    }
}

impl Interface {
    /// What is a `Time` in code that has `names` in scope, and binds `rebound` itself.
    pub fn times<'a>(
        &self,
        names: impl IntoIterator<Item = &'a Ident>,
        rebound: &[&Ident],
    ) -> Times {
        let fields = self.fields.iter().filter(|field| field.is_time());
        Times {
            fields: fields.map(|field| field.name.clone()).collect(),
            names: names.into_iter().filter(|name| !rebound.contains(name)).cloned().collect(),
        }
    }

    /// The same for `expr`, where parameters and constants are in scope by name, and `outer` too.
    pub fn times_in(&self, expr: &Expr, outer: &[&Ident]) -> Times {
        let settings = self.fields.iter().filter(|field| field.is_read_only() && field.is_time());
        self.times(settings.map(|field| &field.name), &[outer, &pattern::bound_in(expr)].concat())
    }

    /// Reports plain numbers that stand for times, in the code of fields and statistics.
    pub fn check_units(&mut self, components: &[&Ident], problems: &mut Problems) {
        if self.runtime.written_time.is_some() {
            return;
        }
        let (mut fields, mut stats) = (self.fields.clone(), std::mem::take(&mut self.stats));
        for field in &mut fields {
            let (value, check) = match &mut field.role {
                Role::Param { default, check } => (default.as_mut(), check.as_mut()),
                Role::Constant(value) => (Some(value), None),
                Role::Variable { init } => (init.as_mut(), None),
                Role::Random | Role::Added(_) => (None, None),
            };
            for expr in value.into_iter().chain(check) {
                self.times_in(expr, &[]).checker(problems).visit_expr_mut(expr);
            }
        }
        for formula in stats.iter_mut().flat_map(|stat| &mut stat.formula) {
            let mut rebound = pattern::bound_in(formula);
            rebound.extend(self.fields.iter().map(|field| &field.name));
            rebound.extend(components);
            self.times(&self.provided[1..], &rebound).checker(problems).visit_expr_mut(formula);
        }
        (self.fields, self.stats) = (fields, stats);
    }

    /// A parameter's `default`, unless it uses another parameter or a constant.
    pub(super) fn standing_alone(&self, default: Expr, problems: &mut Problems) -> Expr {
        struct Variables<'a>(Vec<&'a Ident>);
        impl<'a> Visit<'a> for Variables<'a> {
            fn visit_expr(&mut self, expr: &'a Expr) {
                match expr {
                    Expr::Path(path) => self.0.extend(path.path.get_ident()),
                    Expr::Call(call) => call.args.iter().for_each(|it| self.visit_expr(it)),
                    // These can have variables of their own.
                    Expr::Closure(_) | Expr::Block(_) | Expr::Match(_) | Expr::If(_) => {}
                    _ => syn::visit::visit_expr(self, expr),
                }
            }
        }
        let mut used = Variables(Vec::new());
        used.visit_expr(&default);
        let is_field = |name: &&Ident| self.fields.iter().any(|field| field.name == **name);
        let Some(name) = used.0.into_iter().find(is_field) else { return default };
        let message = format!(
            "a default stands alone, so it cannot use `{name}`; a value that is computed from \
             parameters is a `#[constant(..)]`"
        );
        problems.report(name, message);
        problems.placeholder()
    }
}

/// `expr`, which is evaluated while the model is built, unless it uses `self`.
pub fn before_self(expr: Expr, problems: &mut Problems) -> Expr {
    struct Finder<'a>(Option<&'a Expr>);
    impl<'a> Visit<'a> for Finder<'a> {
        fn visit_expr(&mut self, expr: &'a Expr) {
            let base = match expr {
                Expr::Field(access) => &access.base,
                _ => expr,
            };
            if matches!(base, Expr::Path(base) if base.path.is_ident("self")) {
                self.0.get_or_insert(expr);
            }
            syn::visit::visit_expr(self, expr);
        }
    }
    let mut finder = Finder(None);
    finder.visit_expr(&expr);
    let Some(found) = finder.0 else { return expr };
    let fix = match found {
        Expr::Field(access) => format!("write `{}`", access.member.to_token_stream()),
        _ => "call a function with them".to_owned(),
    };
    let cause = "there is no `self` yet, but parameters and constants are in scope by name";
    problems.report(found, format!("{cause}: {fix}"));
    problems.placeholder()
}
