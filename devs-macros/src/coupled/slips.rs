//! Finds slips in a coupled model that the compiler would report in words that do not help.

use syn::visit_mut::VisitMut;

use super::ast::{Arguments, Network};
use crate::syntax::problems::Problems;
use crate::syntax::{pattern, serde};

pub fn check(network: &mut Network, problems: &mut Problems) {
    let Network { interface, attrs, settings, components, couplings, .. } = network;
    if components.iter().any(|component| serde::is_plain(&component.attrs))
        && serde::remove_derives(attrs, problems)
    {
        components.iter_mut().for_each(|component| serde::forget(&mut component.attrs));
        settings.iter_mut().for_each(|setting| serde::forget(&mut setting.attrs));
    }
    if interface.runtime.written_time.is_some() {
        return;
    }
    interface.check_units(&components.iter().map(|it| &it.name).collect::<Vec<_>>(), problems);
    for component in components {
        let Arguments::Named(named) = &mut component.arguments else { continue };
        for field in named {
            let times = interface.times_in(&field.expr, &component.shape.variables());
            times.checker(problems).visit_expr_mut(&mut field.expr);
        }
    }
    for coupling in couplings {
        let patterns = coupling.pattern.iter().chain(coupling.each.as_ref().map(|(item, _)| item));
        let outer: Vec<_> = patterns.flat_map(pattern::variables).collect();
        for expr in coupling.filter.iter_mut().chain(&mut coupling.via) {
            interface.times_in(expr, &outer).checker(problems).visit_expr_mut(expr);
        }
    }
}
