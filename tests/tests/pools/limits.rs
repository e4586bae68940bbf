//! Growth without end is an error that names the component.

use devs_core::{Cause, Config, Error, Simulator, Time, atomic, coupled, time};

use crate::MODES;

#[atomic]
#[output(split)]
#[phase(Growing, after = self.delay)]
#[edge(Growing -> Growing, split!)]
struct Germ {
    #[param]
    delay: Time,
}

coupled! {
    struct Dish {
        #[param]
        delay: Time,
        #[param]
        children: u64,
        #[param]
        is_mortal: bool,
        #[pool]
        germs: Vec<Germ> = for _ in 0..1 { delay },
    }

    germs[*].split -> germs.new { delay } for _ in 0..children;
    germs[g].split -> germs.end(g) if is_mortal;
}

fn failure(delay: Time, children: u64, is_mortal: bool, config: Config) -> Error {
    let mut dish =
        Simulator::<Dish>::with_config(DishParams { delay, children, is_mortal }, config).unwrap();
    dish.run_until(time!(1h)).unwrap_err()
}

#[test]
fn growth_meets_the_limits_on_models_and_bytes() {
    for (mode, children) in MODES.into_iter().flat_map(|mode| [(mode, 1), (mode, u64::MAX)]) {
        let config = Config::new().mode(mode);
        for (config, limit) in
            [(config.max_models(500), "500 models"), (config.max_bytes(9_000), "9000 bytes")]
        {
            let error = failure(time!(1s), children, false, config).to_string();
            assert!(
                error.ends_with(&format!(
                    "`germs` has grown until the network exceeds the limit of {limit}"
                )),
                "{error}"
            );
        }
    }
}

#[test]
fn members_that_have_ended_count_for_nothing() {
    let params = DishParams { delay: time!(1s), children: 1, is_mortal: true };
    let mut dish =
        Simulator::<Dish>::with_config(params, Config::new().max_models(3).max_bytes(1_000))
            .unwrap();
    dish.run_until(time!(1h)).unwrap();
    assert_eq!(
        dish.model().germs.iter().map(|(germ, _)| germ.number()).collect::<Vec<_>>(),
        [3_599]
    );
}

#[test]
fn members_that_replace_each_other_at_one_instant_are_a_loop() {
    let error = failure(Time::ZERO, 1, true, Config::new());
    assert!(matches!(error.cause(), Cause::ZeroTimeLoop { .. }), "{error}");
    assert!(error.to_string().contains("dish.germs["), "{error}");
}

coupled! {
    struct Tree {
        bud: Germ = { delay: 1s },
        #[pool]
        branches: Vec<Tree>,
    }

    bud.split -> branches.new if self.branches.is_empty();
}

#[test]
fn a_model_that_grows_inside_itself_meets_the_limit_on_depth() {
    let mut tree =
        Simulator::<Tree>::with_config(TreeParams {}, Config::new().max_depth(3)).unwrap();
    assert_eq!(
        tree.run_until(time!(1h)).unwrap_err().to_string(),
        "at 3s, in `tree.branches[0].branches[0].branches[0].bud`: models are nested more than 3 deep"
    );
}

coupled! {
    struct Web {
        germ: Germ = { delay: 1s },
        #[links]
        threads: u64 -> u64,
    }

    germ.split -> threads.add(i, i) for i in 0_u64..;
}

#[test]
fn links_meet_the_limit_on_bytes() {
    let mut web =
        Simulator::<Web>::with_config(WebParams {}, Config::new().max_bytes(9_000)).unwrap();
    assert!(web.run().unwrap_err().to_string().contains("`threads` has grown until"));
}
