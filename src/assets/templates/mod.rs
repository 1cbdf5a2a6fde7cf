//! Objects that are built to order: buildings, signs and flat rides. Each faces +z.

mod buildings;
mod flat_rides;
mod gateways;
mod kit;

mod palette;

use self::kit::Kit;

use self::palette::Palette;
use super::appearance::Appearance;
use super::object::Object;
use super::template::Template;

pub(super) fn build(template: Template, appearance: &Appearance) -> Object {
    let default = template.default_size();
    let given = appearance.size();
    let size =
        glam::Vec3::from_array([0, 1, 2].map(|axis| given[axis].unwrap_or(default[axis]) as f32));
    let style = appearance.style.unwrap_or_default();
    let mut kit = Kit::new(Palette::new(template, style, &appearance.colours), style);
    let text = |default: &'static str| appearance.text.as_deref().unwrap_or(default);
    match template {
        Template::Shop => buildings::shop(&mut kit, size, text("Gifts")),
        Template::Restaurant => buildings::restaurant(&mut kit, size, text("Restaurant")),
        Template::Stall => buildings::stall(&mut kit, size, text("Snacks")),
        Template::Entrance => gateways::entrance(&mut kit, size, text("Welcome")),
        Template::Sign => gateways::sign(&mut kit, size, text("Welcome")),
        Template::BigWheel => flat_rides::big_wheel(&mut kit, size.y),
        Template::Carousel => flat_rides::carousel(&mut kit, size.x),
        Template::DropTower => flat_rides::drop_tower(&mut kit, size.y),
        Template::SwingRide => flat_rides::swing_ride(&mut kit, size.x),
    }
    kit.into_object(template)
}
