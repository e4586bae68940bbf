//! Who may go when. A test build also checks the invariants after every edge.

use crossing::{Crossing, CrossingInput, CrossingOutput, CrossingParams};
use devs_core::{Error, Simulator, Time};

/// All that the crossing shows, if the button is pressed at these milliseconds.
fn shown(presses: &[i64]) -> Result<Vec<String>, Error> {
    let mut shown = Vec::new();
    let mut crossing =
        Simulator::<Crossing>::new(CrossingParams::default())?.on_output(|at, output| {
            shown.push(match output {
                CrossingOutput::Cars(light) => format!("{at} {light:?}"),
                CrossingOutput::Walk(true) => format!("{at} walk"),
                CrossingOutput::Walk(false) => format!("{at} wait"),
            });
        });
    for &at in presses {
        crossing.inject(Time::from_millis(at), CrossingInput::Button)?;
    }
    crossing.run()?;
    Ok(shown)
}

#[test]
fn the_cars_keep_their_green_if_nobody_asks() -> Result<(), Error> {
    assert_eq!(shown(&[])?, ["1s Green"]);
    Ok(())
}

#[test]
fn a_press_after_a_long_green_stops_the_cars_at_once() -> Result<(), Error> {
    let expected = ["1s Green", "60s Amber", "62s Red", "63s walk", "67s wait", "68s Green"];
    assert_eq!(shown(&[60_000])?, expected);
    Ok(())
}

#[test]
fn an_early_press_waits_for_the_least_green() -> Result<(), Error> {
    let expected = ["1s Green", "6s Amber", "8s Red", "9s walk", "13s wait", "14s Green"];
    assert_eq!(shown(&[2_500])?, expected);
    Ok(())
}

#[test]
fn presses_before_and_during_a_walk_share_it() -> Result<(), Error> {
    assert_eq!(shown(&[2_500, 3_000, 7_000, 8_500, 12_000])?, shown(&[2_500])?);
    Ok(())
}

#[test]
fn a_press_just_after_a_walk_gets_the_next_one() -> Result<(), Error> {
    let expected = ["14s Green", "19s Amber", "21s Red", "22s walk", "26s wait", "27s Green"];
    assert_eq!(shown(&[2_500, 13_500])?[5..], expected);
    Ok(())
}
