//! What is built round the track: supports, stations, catwalks and tunnels. They are planned here,
//! and the checks and the meshes share the plans.

mod carriage;
pub mod catwalk;
mod clear_ground;
mod crowd;
mod digest;
mod fixture;
mod outline;
mod planting;
mod pool;
mod ring;
mod spans;
mod station;
mod supports;
mod tunnel;

pub use carriage::Carriage;
pub use clear_ground::{ClearGround, TrackFootprint};
pub use crowd::{Visitor, plan_crowd};
pub use digest::{Digest, digest, digest_of_numbers};
pub use fixture::{Fixture, FixtureKind};
pub use planting::planted_props;
pub use pool::PoolProfile;
pub use ring::SectionFrame;
pub use spans::{Span, Spans, StructureContext, bore_digest, prop_digest};
pub use station::entrance::{
    Entrance, LANE_WIDTH, PATH_OBJECT, PATH_WIDTH, PAVING_HEIGHT, QUEUE_LENGTH, RISER, TREAD,
    ground_points_between, on_ground,
};
pub use station::profile::{
    DECK_EDGES, DECK_THICKNESS, EAVES, Foundation, LANDING_LENGTH, MAST_HEIGHT, NOMINAL_BAY_LENGTH,
    POST_OFFSET, POST_WIDTH, RIDGE_HEIGHT, StationProfile, bay_length,
};
pub use supports::{
    FLANGE_SCALE, MAX_COLUMN_HEIGHT, STUB_LENGTH, Strut, Support, SupportKind, SupportPlan,
    SupportRequest, plan_supports, support_requests, unsupported_stretches,
};
pub use tunnel::Bore;
