//! The controller under every way of pressing its button.

use crossing::{Crossing, CrossingInput, CrossingParams};
use devs_core::time;
use devs_lab::verify::{Error, Search};

fn search() -> Search<'static, Crossing> {
    Search::new(CrossingParams::default()).offer(time!(500ms), [CrossingInput::Button])
}

#[test]
fn nobody_walks_while_cars_drive() -> Result<(), Error> {
    let answer = search().reach("crossing is Walking").run()?;
    answer.assert_holds();
    assert_eq!(answer.unreached(), [""; 0]);
    Ok(())
}

#[test]
fn whoever_asks_walks_after_the_least_green_the_amber_and_the_red() -> Result<(), Error> {
    let within = |limit| search().respond("crossing is Asked", "crossing is Walking", limit).run();
    within(time!(8s))?.assert_holds();
    assert_eq!(within(time!(7.9s))?.holds(), Some(false));
    Ok(())
}
