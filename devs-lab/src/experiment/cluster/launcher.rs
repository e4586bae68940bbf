//! What `mpirun` tells a process, whether or not that uses MPI.

/// This process's rank and the number of processes, if `mpirun` started several.
pub(crate) fn launched_as() -> Option<(usize, usize)> {
    let number = |name: String| std::env::var(name).ok()?.parse::<usize>().ok();
    ["OMPI_COMM_WORLD", "PMI"].into_iter().find_map(|launcher| {
        let size = number(format!("{launcher}_SIZE")).filter(|size| *size > 1)?;
        Some((number(format!("{launcher}_RANK")).unwrap_or(0), size))
    })
}
