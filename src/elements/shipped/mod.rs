//! The shipped elements, one in each file.

use super::blueprint::Blueprint;

/// Declares each element's module, and lists its blueprint.
macro_rules! elements {
    ($($module:ident,)*) => {
        $(pub mod $module;)*

        pub(super) fn blueprints() -> Vec<Blueprint> {
            vec![$($module::blueprint()),*]
        }
    };
}

// The picker and the reference list elements in this order, in which a ride tends to need them.
elements! {
    lift,
    plunge,
    camelback,
    banked_turn,
    teardrop_loop,
    helix,
    s_bend,
    hairpin,
    overbanked_turn,
    immelmann,
    dive_loop,
    zero_g_roll,
    heartline_roll,
    sized_corkscrew,
    wingover,
    inclined_loop,
    sized_sidewinder,
    sized_cobra_roll,
    sea_serpent,
    banana_roll,
    batwing,
    sized_pretzel_knot,
    norwegian_loop,
    pretzel_loop,
    non_inverting_loop,
    stall,
    top_hat,
    outward_banked_hill,
    double_down,
    double_up,
    wave_turn,
    sized_horseshoe,
    sized_pretzel_curve,
    spike,
    level_out,
    straight,
    ramp,
    launch,
    brake_run,
    block_brake,
    holding_brake,
    platform,
    splash,
    switch,
    switch_back,
    turntable,
    tilt_track,
    drop_track,
    elevator,
    transfer,
    force_curve,
    rate_curve,
    through,
    force,
    drop,
    hill,
    curve,
    round_loop,
    corkscrew,
    sidewinder,
    cobra_roll,
    horseshoe,
    pretzel_knot,
    pretzel_curve,
}
