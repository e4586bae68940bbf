//! Finds where an expression visibly changes a field of `self`.

use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Ident, Member};

/// An assignment to a field, or a `&mut` of it.
pub struct Write<'a> {
    pub field: &'a Ident,
    pub whole: &'a Expr,
}

#[derive(Default)]
pub struct Writes<'a>(pub Vec<Write<'a>>);

impl<'a> Visit<'a> for Writes<'a> {
    fn visit_expr(&mut self, whole: &'a Expr) {
        let place = match whole {
            Expr::Assign(assign) => Some(&assign.left),
            Expr::Binary(binary) if assigns(&binary.op) => Some(&binary.left),
            Expr::Reference(reference) if reference.mutability.is_some() => Some(&reference.expr),
            _ => None,
        };
        if let Some(place) = place {
            self.place(place, whole);
        }
        visit::visit_expr(self, whole);
    }
}

impl<'a> Writes<'a> {
    fn place(&mut self, place: &'a Expr, whole: &'a Expr) {
        match place {
            Expr::Field(access) => match (&*access.base, &access.member) {
                (Expr::Path(base), Member::Named(field)) if base.path.is_ident("self") => {
                    self.0.push(Write { field, whole });
                }
                (base, _) => self.place(base, whole),
            },
            Expr::Index(index) => self.place(&index.expr, whole),
            Expr::Paren(inner) => self.place(&inner.expr, whole),
            Expr::Group(inner) => self.place(&inner.expr, whole),
            Expr::Tuple(tuple) => tuple.elems.iter().for_each(|part| self.place(part, whole)),
            Expr::Array(array) => array.elems.iter().for_each(|part| self.place(part, whole)),
            _ => {}
        }
    }
}

pub fn assigns(operator: &BinOp) -> bool {
    use BinOp::*;
    matches!(
        operator,
        AddAssign(_)
            | SubAssign(_)
            | MulAssign(_)
            | DivAssign(_)
            | RemAssign(_)
            | BitXorAssign(_)
            | BitAndAssign(_)
            | BitOrAssign(_)
            | ShlAssign(_)
            | ShrAssign(_)
    )
}
