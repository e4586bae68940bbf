//! The choices of one step: dictated to the model, and counted through like the wheels of an odometer.

use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};

use devs_core::__private::search::CHOOSER;

thread_local! {
    /// It holds no memory between steps, and is quicker to reach if it needs no dropping.
    static FOLLOWED: RefCell<ManuallyDrop<Script>> = const { RefCell::new(ManuallyDrop::new(Script::NEW)) };
}

/// What is chosen in a step, in order. A choice that it does not have yet gets its first option.
pub(super) struct Script {
    /// The option that is taken, and how many there are.
    choices: Vec<(u64, u64)>,
    made: usize,
    is_followed: bool,
}

impl Script {
    pub const NEW: Self = Self { choices: Vec::new(), made: 0, is_followed: false };

    pub fn of(taken: &[u64]) -> Self {
        Self { choices: taken.iter().map(|taken| (*taken, 0)).collect(), ..Self::NEW }
    }

    pub fn taken(&self) -> Vec<u64> {
        self.choices.iter().map(|(taken, _)| *taken).collect()
    }

    /// Whether the step made just the choices of [`Self::of`], and had the options for them.
    pub fn fitted(&self, taken: &[u64]) -> bool {
        self.made == taken.len() && self.choices.iter().all(|(taken, options)| taken < options)
    }

    #[inline]
    pub fn choose(&mut self, options: u64) -> u64 {
        if options < 2 {
            return 0;
        }
        if self.made == self.choices.len() {
            self.choices.push((0, options));
        }
        let choice = &mut self.choices[self.made];
        (choice.1, self.made) = (options, self.made + 1);
        choice.0.min(options - 1)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.choices.clear();
    }

    /// Makes the first choice of an empty script.
    #[inline]
    pub fn begin_with(&mut self, first: u64) {
        self.choices.push((first, 0));
    }

    /// The first choice, or 0 if there is none.
    #[inline]
    pub fn first(&self) -> u64 {
        self.choices.first().map_or(0, |(taken, _)| *taken)
    }

    /// Moves on to the next way through the step. After the last it is empty, and says so.
    #[inline]
    pub fn advance(&mut self) -> bool {
        self.made = 0;
        while let Some((taken, options)) = self.choices.last_mut() {
            *taken += 1;
            if taken < options {
                return true;
            }
            self.choices.pop();
        }
        false
    }

    /// Has the models on this thread follow the script during `work`.
    #[inline]
    pub fn dictate<R>(&mut self, work: impl FnOnce() -> R) -> R {
        struct Swapped<'a>(&'a mut Script);
        impl Drop for Swapped<'_> {
            #[inline]
            fn drop(&mut self) {
                FOLLOWED.with_borrow_mut(|followed| mem::swap(&mut **followed, self.0));
            }
        }
        CHOOSER.get_or_init(|| &(choose as fn(u64) -> Option<u64>));
        self.is_followed = true;
        FOLLOWED.with_borrow_mut(|followed| mem::swap(&mut **followed, self));
        let _until_dropped = Swapped(self);
        work()
    }
}

fn choose(options: u64) -> Option<u64> {
    FOLLOWED.with_borrow_mut(|script| script.is_followed.then(|| script.choose(options)))
}
