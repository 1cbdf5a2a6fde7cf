//! The plan view, and the site: its plot, its keep-outs and its height limit, the grounds, and the ruler.

pub(crate) mod commands;
mod coordinates;
mod dressing;
pub(crate) mod grounds;
mod plan_view;
pub(super) mod real_land;
mod ruler;
mod site_tools;

pub(crate) use site_tools::SiteTools;
