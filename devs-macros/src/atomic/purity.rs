//! Finds code in a diagram that changes what it may not, and has the rest make sense without it.

use syn::visit::Visit;
use syn::{Expr, Ident};

use super::ast::{Guard, Settings, Written};
use crate::interface::{Interface, Role};
use crate::syntax::problems::Problems;
use crate::syntax::units::needs_unit;
use crate::syntax::writes::{Write, Writes};

pub fn check(written: &mut Written, interface: &Interface, problems: &mut Problems) {
    for declaration in &mut written.declarations {
        let Settings { afters, invariant, head_start, .. } = &mut declaration.settings;
        invariant.iter_mut().for_each(|it| only_reads(it, "an invariant", None, problems));
        head_start.iter_mut().for_each(|it| is_time(it, ("`elapsed`", None), interface, problems));
        for after in afters {
            is_delay(&mut after.delay, interface, problems);
            guard_only_reads(&mut after.guard, problems);
        }
    }
    for delay in written.timers.iter_mut().flat_map(|timer| &mut timer.after) {
        is_delay(delay, interface, problems);
    }
    for edge in written.edges.iter_mut().chain(&mut written.starts) {
        guard_only_reads(&mut edge.guard, problems);
    }

    let mut writes = Writes::default();
    let entries = written.declarations.iter().flat_map(|it| &it.settings.entry).flatten();
    let values = written.edges.iter().flat_map(|edge| &edge.sends).flat_map(|send| &send.value);
    let edges = || written.edges.iter().chain(&written.starts);
    values.chain(edges().flat_map(|edge| &edge.arguments)).for_each(|expr| writes.visit_expr(expr));
    let actions = edges().flat_map(|edge| &edge.action);
    entries
        .chain(actions)
        .chain(&written.finish)
        .for_each(|statement| writes.visit_stmt(statement));
    for Write { field: name, whole } in writes.0 {
        let role = match interface.fields.iter().find(|it| it.name == *name).map(|it| &it.role) {
            Some(Role::Param { .. }) => "parameter",
            Some(Role::Constant(_)) => "constant",
            _ => continue,
        };
        let message = format!(
            "`{name}` is a {role}, so it cannot change during a run; change a variable that starts \
             from it: `#[init({name})]`"
        );
        problems.report(whole, message);
    }
}

fn guard_only_reads(guard: &mut Guard, problems: &mut Problems) {
    if let Guard::When(condition) = guard {
        only_reads(condition, "a guard", None, problems);
    }
}

/// An `after` may draw from the model's stream.
fn is_delay(expr: &mut Expr, interface: &Interface, problems: &mut Problems) {
    let stream = interface.stream();
    is_time(expr, ("`after`", stream.map(|field| &field.name)), interface, problems);
}

fn is_time(
    expr: &mut Expr,
    (role, except): (&str, Option<&Ident>),
    interface: &Interface,
    problems: &mut Problems,
) {
    only_reads(expr, role, except, problems);
    if interface.runtime.written_time.is_none() {
        needs_unit(expr, problems);
    }
}

fn only_reads(expr: &mut Expr, role: &str, except: Option<&Ident>, problems: &mut Problems) {
    let mut writes = Writes::default();
    writes.visit_expr(expr);
    let Some(Write { field, whole }) = writes.0.iter().find(|it| Some(it.field) != except) else {
        return;
    };
    let fix = match expr {
        Expr::Assign(_) => "to compare, write `==`",
        _ => "do that in an action, or in `entry`",
    };
    problems.report(
        whole,
        format!("{role} may only read the state, but this changes `{field}`; {fix}"),
    );
    *expr = problems.placeholder();
}
