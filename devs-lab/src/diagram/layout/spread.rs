//! Fits things on a line.

/// Where something would like its centre to be on a line, and how much of the line it needs.
pub(super) struct Wish {
    pub at: f64,
    pub room: f64,
    pub weight: f64,
}

/// The centres nearest to the wishes that keep their order and room: neighbours that collide are
/// pooled, and a pool settles at the weighted mean of its wishes.
pub(super) fn spread(wishes: &[Wish]) -> Vec<f64> {
    let (mut used, mut centres) = (0.0, Vec::new());
    let mut pools: Vec<(f64, f64, usize)> = Vec::new();
    for wish in wishes {
        let packed = used + wish.room / 2.0;
        used += wish.room;
        centres.push(packed);
        let (mut shift, mut weight, mut members) = (wish.at - packed, wish.weight, 1);
        while let Some(before) = pools.pop_if(|before| before.0 > shift) {
            shift = (shift * weight + before.0 * before.1) / (weight + before.1);
            (weight, members) = (weight + before.1, members + before.2);
        }
        pools.push((shift, weight, members));
    }
    let mut rest = centres.iter_mut();
    for (shift, _, members) in pools {
        rest.by_ref().take(members).for_each(|centre| *centre += shift);
    }
    centres
}

/// Sorts numbered things by a length, keeping the order of equals. The lists are short, and each
/// use of the library's sort would compile thousands of lines.
pub(crate) fn sort(things: &mut [(usize, f64)]) {
    for next in 1..things.len() {
        let place = things[..next].partition_point(|thing| thing.1 <= things[next].1);
        (place..next).rev().for_each(|at| things.swap(at, at + 1));
    }
}
