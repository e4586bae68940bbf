//! Chooses the band that each node stands in.

use super::graph::{Graph, Side};

/// Numbers `count` nodes so that only links that close a cycle lead to a lower number.
pub(crate) fn flow_order(count: usize, links: &[(usize, usize)]) -> Vec<usize> {
    let (mut order, mut seen, mut unused) = (vec![0; count], vec![false; count], count);
    for root in 0..count {
        let mut trail = if seen[root] { Vec::new() } else { vec![root] };
        while let Some(&node) = trail.last() {
            seen[node] = true;
            let ahead = links.iter().filter(|(from, to)| *from == node && !seen[*to]);
            if let Some(next) = ahead.map(|(_, to)| *to).min() {
                trail.push(next);
            } else {
                unused -= 1;
                order[node] = unused;
                trail.pop();
            }
        }
    }
    order
}

/// The rank of each node. Nodes have even ranks, and the odd ones are for labels.
pub(super) fn ranks(graph: &Graph) -> Vec<usize> {
    let mut links = Vec::new();
    for link in &graph.links {
        let ends = link.ends.map(|end| end.node);
        if ends.iter().all(|node| graph.nodes[*node].pin.is_none()) {
            links.push(ends);
        }
    }
    // Each node starts as early as its links allow, and goes later while that shortens them.
    let mut ranks = vec![2; graph.nodes.len()];
    push_along(&links, &mut ranks);
    let length = |ranks: &[usize]| links.iter().map(|[from, to]| ranks[*to] - ranks[*from]).sum();
    let mut shortest: usize = length(&ranks);
    loop {
        let before = shortest;
        for node in (0..ranks.len()).rev() {
            let mut later = ranks.clone();
            later[node] += 2;
            push_along(&links, &mut later);
            if length(&later) < shortest {
                (shortest, ranks) = (length(&later), later);
            }
        }
        if shortest == before {
            break;
        }
    }
    let last = ranks.iter().max().map_or(0, |last| last + 2);
    for (rank, node) in ranks.iter_mut().zip(&graph.nodes) {
        match node.pin {
            Some(Side::Start) => *rank = 0,
            Some(Side::End) => *rank = last,
            None => {}
        }
    }
    ranks
}

/// Moves nodes later until every link leads forwards.
fn push_along(links: &[[usize; 2]], ranks: &mut [usize]) {
    while let Some(&[from, to]) = links.iter().find(|[from, to]| ranks[*to] <= ranks[*from]) {
        ranks[to] = ranks[from] + 2;
    }
}
