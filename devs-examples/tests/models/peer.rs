//! The two peers, worked by hand.

use devs_core::time;
use devs_examples::peer::{Connection, ConnectionParams};

use crate::{MODES, stats};

#[test]
fn without_loss_each_packet_takes_a_pause_and_a_round_trip() {
    for mode in MODES {
        let stats = stats::<Connection>(ConnectionParams { loss: 0.0 }, mode, time!(22s));
        assert_eq!((stats.delivered, stats.broken), (2 * 10, None));
    }
}

#[test]
fn when_all_is_lost_they_give_up_after_their_patience() {
    for mode in MODES {
        let stats = stats::<Connection>(ConnectionParams { loss: 1.0 }, mode, time!(1h));
        assert_eq!((stats.delivered, stats.broken), (0, Some(time!(3.5s))));
    }
}
