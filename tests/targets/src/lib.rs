//! What a program needs from each platform: a start, a way to print, and an exit code.
#![no_std]

use core::fmt;

pub use platform::*;

/// Where a program prints.
pub struct Console;

impl fmt::Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        print(text);
        Ok(())
    }
}

/// Makes a program that succeeds if `$check` is true.
#[macro_export]
macro_rules! entry {
    ($check:expr) => {
        #[cfg(target_os = "none")]
        #[$crate::start]
        fn main() -> ! {
            $crate::exit($check)
        }

        #[cfg(not(target_os = "none"))]
        #[unsafe(no_mangle)]
        extern "C" fn main(_: i32, _: *const *const u8) -> i32 {
            (!$check).into()
        }
    };
}

/// An emulated board, which reaches the host by semihosting.
#[cfg(target_os = "none")]
mod platform {
    #[cfg(target_arch = "arm")]
    pub use cortex_m_rt::entry as start;
    #[cfg(target_arch = "riscv32")]
    pub use riscv_rt::entry as start;
    use semihosting::io::{Write, stdout};

    pub fn print(text: &str) {
        if stdout().and_then(|mut out| out.write_all(text.as_bytes())).is_err() {
            exit(false);
        }
    }

    pub fn exit(has_succeeded: bool) -> ! {
        semihosting::process::exit((!has_succeeded).into())
    }

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
        exit(false)
    }
}

/// WebAssembly, under `run.mjs`.
#[cfg(target_family = "wasm")]
mod platform {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        safe fn put(byte: u8);
    }

    pub fn print(text: &str) {
        text.bytes().for_each(|byte| put(byte));
    }

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
        core::arch::wasm32::unreachable()
    }
}

#[cfg(unix)]
mod platform {
    extern crate std;

    pub fn print(text: &str) {
        std::print!("{text}");
    }
}
