//! Finds slips in a diagram's code that the compiler would report in words that do not help.

use quote::quote;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprMacro, Member, Pat, Stmt, StmtMacro};

use super::ast::{Guard, Settings, Timer, Written, WrittenEdge, misplaced_output};
use crate::interface::Interface;
use crate::syntax::pattern::BareNames;
use crate::syntax::problems::Problems;
use crate::syntax::tokens::same;
use crate::syntax::units::needs_unit;

pub fn check(written: &mut Written, interface: &Interface, problems: &mut Problems) {
    let known = (interface, &written.timers[..]);
    for declaration in &mut written.declarations {
        let Settings { data, afters, entry, invariant, head_start, .. } = &mut declaration.settings;
        for datum in data.iter_mut().filter(|datum| same(&datum.ty, quote!(Time))) {
            datum.default.iter_mut().for_each(|default| needs_unit(default, problems));
        }
        let afters = afters
            .iter_mut()
            .flat_map(|it| condition(&mut it.guard).into_iter().chain([&mut it.delay]));
        let expressions = afters.chain(invariant).chain(head_start);
        let expressions =
            expressions.chain(data.iter_mut().flat_map(|it| &mut it.default)).collect();
        code(expressions, entry.as_deref_mut().unwrap_or_default(), None, known, problems);
    }
    for edge in written.edges.iter_mut().chain(&mut written.starts) {
        outputs_in_action(edge, interface, problems);
        let WrittenEdge { guard, sends, action, pattern, arguments, .. } = edge;
        let values = sends.iter_mut().flat_map(|send| &mut send.value);
        code(
            values.chain(condition(guard)).chain(arguments).collect(),
            action,
            pattern.as_ref(),
            known,
            problems,
        );
    }
    code(Vec::new(), &mut written.finish, None, known, problems);
}

fn condition(guard: &mut Guard) -> Option<&mut Expr> {
    if let Guard::When(condition) = guard { Some(condition) } else { None }
}

/// Checks the code of one phase or edge.
fn code(
    mut expressions: Vec<&mut Expr>,
    statements: &mut [Stmt],
    pattern: Option<&Pat>,
    (interface, timers): (&Interface, &[Timer]),
    problems: &mut Problems,
) {
    let mut rebound = BareNames::default();
    pattern.iter().for_each(|pattern| rebound.visit_pat(pattern));
    expressions.iter().for_each(|expr| rebound.visit_expr(expr));
    statements.iter().for_each(|statement| rebound.visit_stmt(statement));
    let times = interface.times(&interface.provided[1..=2], &rebound.0);
    let mut visit = |visitor: &mut dyn VisitMut| {
        expressions.iter_mut().for_each(|expr| visitor.visit_expr_mut(expr));
        statements.iter_mut().for_each(|statement| visitor.visit_stmt_mut(statement));
    };
    if interface.runtime.written_time.is_none() {
        visit(&mut times.checker(problems));
    }
    if interface.fields.iter().all(|field| field.name != "phase") {
        visit(&mut PhaseAsField(problems));
    }
    visit(&mut TimerCalls {
        timers,
        needs_units: interface.runtime.written_time.is_none(),
        problems,
    });
}

struct TimerCalls<'a> {
    timers: &'a [Timer],
    needs_units: bool,
    problems: &'a mut Problems,
}

impl VisitMut for TimerCalls<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        let Expr::MethodCall(call) = expr else { return };
        let is_called = |Timer { name, .. }: &&Timer| {
            same(&call.receiver, quote!(self.#name)) || same(&call.receiver, name)
        };
        let Some(Timer { name, item, after, .. }) = self.timers.iter().find(is_called) else {
            return;
        };
        let start = if item.is_some() { "start(item, delay)" } else { "start(delay)" };
        let has_all_arguments = call.args.len() == 1 + usize::from(item.is_some());
        let message = match call.method.to_string().as_str() {
            "start" | "restart" | "stop" if same(&call.receiver, name) => {
                format!("a timer is a field of the model: write `self.{name}`")
            }
            "restart" if after.is_none() => {
                format!("`{name}` has no `after` to restart with; write `self.{name}.{start}`")
            }
            "start" if !has_all_arguments => format!("this timer is started with `{start}`"),
            "start" if self.needs_units => {
                return call
                    .args
                    .last_mut()
                    .into_iter()
                    .for_each(|it| needs_unit(it, self.problems));
            }
            _ => return,
        };
        self.problems.report(&expr, message);
        *expr = self.problems.placeholder();
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}

struct PhaseAsField<'a>(&'a mut Problems);

impl VisitMut for PhaseAsField<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let is_phase = |expr: &Expr| {
            matches!(expr, Expr::Field(access)
                if matches!(&*access.base, Expr::Path(base) if base.path.is_ident("self"))
                    && matches!(&access.member, Member::Named(name) if name == "phase"))
        };
        // The name that it is compared with, or set to, is unknown too.
        let is_slip = match &*expr {
            Expr::Binary(binary) => is_phase(&binary.left) || is_phase(&binary.right),
            Expr::Assign(assign) => is_phase(&assign.left),
            other => is_phase(other),
        };
        if !is_slip {
            return visit_mut::visit_expr_mut(self, expr);
        }
        self.0.report(
            &expr,
            "the phase is no field; write the one that an edge is for before the arrow, and the \
             next one after it: `From -> To`",
        );
        *expr = self.0.placeholder();
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}

/// Finds `/ port!(value)`. A real macro can have a port's name too, such as `log!("..")`.
fn outputs_in_action(edge: &mut WrittenEdge, interface: &Interface, problems: &mut Problems) {
    const STANDARD: &str = "assert dbg debug_assert panic print println todo unreachable";
    for position in 0..edge.action.len() {
        let (Stmt::Macro(StmtMacro { mac, .. })
        | Stmt::Expr(Expr::Macro(ExprMacro { mac, .. }), _)) = &edge.action[position]
        else {
            continue;
        };
        if let Some(port) = interface.outputs.iter().find(|port| mac.path.is_ident(&port.name))
            && STANDARD.split(' ').all(|name| port.name != name)
            && (mac.tokens.is_empty() || mac.parse_body::<Expr>().is_ok())
            && mac.parse_body::<syn::LitStr>().is_err()
        {
            problems.report(mac, misplaced_output(&port.name));
            edge.action[position] = Stmt::Expr(problems.placeholder(), None);
        }
    }
}
