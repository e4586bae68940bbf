//! The crossing's inputs and outputs, on the UART. `b` presses the button, and each output is a line.

use crossing::{CrossingInput, CrossingOutput, Light};
use devs_core::Time;
use nrf_pac::uart::vals::{Baudrate, Enable};
use nrf_pac::{Interrupt, UART0};

/// Starts the UART. The program must have a handler for `UART0`, which calls [`receive`].
pub fn start() {
    UART0.pseltxd().write_value(24);
    UART0.pselrxd().write_value(25);
    UART0.baudrate().write(|it| it.set_baudrate(Baudrate::Baud115200));
    UART0.enable().write(|it| it.set_enable(Enable::Enabled));
    UART0.intenset().write(|it| it.set_rxdrdy(true));
    UART0.tasks_starttx().write_value(1);
    UART0.tasks_startrx().write_value(1);
    crate::enable(Interrupt::UART0);
}

/// Takes a byte that has come, and gives the input that it stands for.
pub fn receive() -> Option<CrossingInput> {
    if UART0.events_rxdrdy().read() == 0 {
        return None;
    }
    UART0.events_rxdrdy().write_value(0);
    (UART0.rxd().read().rxd() == b'b').then_some(CrossingInput::Button)
}

/// Sends a line such as `6000 ms: cars amber`.
pub fn show(at: Time, output: CrossingOutput<'_>) {
    send_number(at.as_nanos().unwrap_or_default().unsigned_abs() / 1_000_000);
    send(" ms: ");
    send(match output {
        CrossingOutput::Cars(Light::Red) => "cars red\r\n",
        CrossingOutput::Cars(Light::Amber) => "cars amber\r\n",
        CrossingOutput::Cars(Light::Green) => "cars green\r\n",
        CrossingOutput::Walk(true) => "walk\r\n",
        CrossingOutput::Walk(false) => "wait\r\n",
    });
}

/// Sends some text.
pub fn send(text: &str) {
    text.bytes().for_each(send_byte);
}

/// This takes far less flash than `core::fmt`.
fn send_number(number: u64) {
    if number >= 10 {
        send_number(number / 10);
    }
    send_byte(b'0' + (number % 10) as u8);
}

fn send_byte(byte: u8) {
    UART0.txd().write(|it| it.set_txd(byte));
    while UART0.events_txdrdy().read() == 0 {}
    UART0.events_txdrdy().write_value(0);
}
