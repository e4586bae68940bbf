//! Finds plain numbers that meet a `Time`. The compiler's own errors for those give no fix.

use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, ExprLit, Ident, Lit, Member};

use super::problems::Problems;
use super::{literal, source};

/// What is known to be a `Time` at some place.
#[derive(Default)]
pub struct Times {
    /// Fields of `self`.
    pub fields: Vec<Ident>,
    /// Bare names.
    pub names: Vec<Ident>,
}

impl Times {
    /// Whether `expr` is surely a `Time`.
    pub fn include(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Lit(ExprLit { lit, .. }) => literal::nanos(lit).is_some(),
            Expr::Path(path) => path.path.get_ident().is_some_and(|name| self.names.contains(name)),
            Expr::Field(access) => match (&*access.base, &access.member) {
                (Expr::Path(base), Member::Named(name)) => {
                    base.path.is_ident("self") && self.fields.contains(name)
                }
                _ => false,
            },
            Expr::Binary(binary) => match binary.op {
                BinOp::Add(_) | BinOp::Sub(_) => {
                    self.include(&binary.left) && self.include(&binary.right)
                }
                BinOp::Mul(_) => [(&binary.left, &binary.right), (&binary.right, &binary.left)]
                    .iter()
                    .any(|(time, factor)| self.include(time) && plain_number(factor).is_some()),
                _ => false,
            },
            Expr::Paren(inner) => self.include(&inner.expr),
            Expr::Group(inner) => self.include(&inner.expr),
            _ => false,
        }
    }

    /// Reports each slip in the code that it visits, and puts a placeholder there.
    pub fn checker<'a>(&'a self, problems: &'a mut Problems) -> impl VisitMut + 'a {
        Checker { times: self, problems }
    }
}

/// The digits of a number that has no unit.
fn plain_number(expr: &Expr) -> Option<&str> {
    match expr {
        Expr::Lit(ExprLit { lit: Lit::Int(it), .. }) if it.suffix().is_empty() => {
            Some(it.base10_digits())
        }
        Expr::Lit(ExprLit { lit: Lit::Float(it), .. }) if it.suffix().is_empty() => {
            Some(it.base10_digits())
        }
        _ => None,
    }
}

/// Reports `expr`, which must be a time, if it is a plain number.
pub fn needs_unit(expr: &mut Expr, problems: &mut Problems) {
    let Some(digits) = plain_number(expr) else { return };
    problems.report(&expr, format!("a time needs a unit, as in `{digits}s` or `{digits}ms`"));
    *expr = problems.placeholder();
}

struct Checker<'a> {
    times: &'a Times,
    problems: &'a mut Problems,
}

impl VisitMut for Checker<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        use BinOp::{Add, AddAssign, Eq, Ge, Gt, Le, Lt, Ne, Rem, Sub, SubAssign};
        let Self { times, problems } = self;
        match expr {
            Expr::Binary(binary) => {
                if let Add(_) | Sub(_) | Rem(_) | AddAssign(_) | SubAssign(_) | Eq(_) | Ne(_)
                | Lt(_) | Le(_) | Gt(_) | Ge(_) = binary.op
                {
                    if times.include(&binary.left) {
                        needs_unit(&mut binary.right, problems);
                    } else if times.include(&binary.right) {
                        needs_unit(&mut binary.left, problems);
                    }
                }
            }
            Expr::Assign(assign) if times.include(&assign.left) => {
                needs_unit(&mut assign.right, problems)
            }
            Expr::MethodCall(call)
                if (call.method == "min" || call.method == "max")
                    && times.include(&call.receiver) =>
            {
                call.args.iter_mut().for_each(|it| needs_unit(it, problems));
            }
            Expr::Call(call) if takes_times(&call.func) => {
                call.args.iter_mut().for_each(|it| needs_unit(it, problems));
            }
            Expr::Cast(cast) if times.include(&cast.expr) => {
                let (time, ty) = (source::text(&cast.expr), source::text(&cast.ty));
                let convert = if ty == "f64" { String::new() } else { format!(" as {ty}") };
                let message = format!(
                    "a time is no plain number, so say in which unit: \
                     `{time}.as_secs_f64(){convert}`, or `({time} / 1min){convert}`"
                );
                problems.report(&cast, message);
                *expr = problems.placeholder();
            }
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }
}

/// Whether this is a constructor of `Timing` whose arguments are all times.
fn takes_times(function: &Expr) -> bool {
    const SHAPES: [&str; 7] =
        ["fixed", "exponential", "uniform", "triangular", "normal", "log_normal", "gamma"];
    let text = source::text(quote!(#function));
    let shape = text
        .rsplit_once("::")
        .filter(|(owner, _)| *owner == "Timing" || owner.ends_with("blocks::Timing"));
    shape.is_some_and(|(_, shape)| SHAPES.contains(&shape))
}
