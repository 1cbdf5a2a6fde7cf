//! What goes with each style: names, colours, paving and trees.

use rand_pcg::Pcg64;

use crate::assets::{BuildingStyle, Colour};
use crate::numeric::random::choose;
use crate::park::{Park, Surface};

pub(super) struct AreaTheme {
    pub rides: &'static [&'static str],
    pub shops: &'static [&'static str],
    pub stalls: &'static [&'static str],
    pub restaurants: &'static [&'static str],
    walls: &'static [u32],
    roofs: &'static [u32],
    accents: &'static [u32],
    pub plaza: Surface,
    pub path: Surface,
    pub street_tree: &'static str,
    /// The kinds of tree of each kind of grove.
    pub groves: &'static [&'static [&'static str]],
}

const VILLAGE: AreaTheme = AreaTheme {
    rides: &[
        "Windmill Run",
        "Wild Goose",
        "Hay Wagon",
        "Runaway",
        "Hawthorn",
        "Harvest Storm",
        "Kingfisher",
        "Mad Miller",
    ],
    shops: &[
        "Toys",
        "Bakery",
        "Sweets",
        "Gifts",
        "Photos",
        "Hats",
        "Books",
        "Fudge",
        "Clocks",
        "Tea Room",
        "Puppets",
        "Games",
        "Candles",
        "Kites",
        "Pottery",
        "Music",
        "Chocolate",
        "Post Office",
    ],
    stalls: &["Ice Cream", "Popcorn", "Waffles", "Lemonade", "Pretzels", "Coffee", "Candy Floss"],
    restaurants: &["The Old Mill", "The Orchard", "Garden Café"],
    walls: &[0xf0e2c4, 0xf4c8b4, 0xf2dc8c, 0xc4dce4, 0xcfe0b8, 0xf6f2e8, 0xe8b8b8],
    roofs: &[0xa84830, 0x8c4a38, 0x5c6470, 0xb86440],
    accents: &[0x24684c, 0x9c2430, 0x28508c, 0x6c3878, 0xb85c18],
    plaza: Surface::Brick,
    path: Surface::Paving,
    street_tree: "cherry",
    groves: &[&["oak"], &["cherry", "oak"], &["oak", "poplar"], &["cherry"]],
};

const CASTLE: AreaTheme = AreaTheme {
    rides: &[
        "Dragon",
        "Black Knight",
        "Excalibur",
        "Gargoyle",
        "Trebuchet",
        "Wyvern",
        "The Joust",
        "Griffin",
    ],
    shops: &["Armoury", "Potions", "Royal Mint", "Tapestries", "Scrolls", "Crowns"],
    stalls: &["Pies", "Mead", "Archery", "Apples"],
    restaurants: &["Banquet Hall", "The Round Table"],
    walls: &[0xc4beb0, 0xd2c6a8, 0xb0b0ac],
    roofs: &[0x38548c, 0x44486c, 0x8c3438],
    accents: &[0x961e2c, 0x244890, 0x5c2c7c],
    plaza: Surface::Paving,
    path: Surface::Paving,
    street_tree: "cherry",
    groves: &[&["pine"], &["pine", "oak"], &["oak", "maple"]],
};

const WESTERN: AreaTheme = AreaTheme {
    rides: &[
        "Gold Rush",
        "Rattlesnake",
        "Stampede",
        "Outlaw",
        "Dust Devil",
        "Coyote",
        "Tumbleweed",
        "Dynamite",
    ],
    shops: &["Bank", "Sheriff", "General Store", "Saddles", "Hotel", "Assay Office"],
    stalls: &["Chili", "Corn", "Root Beer", "Horseshoes"],
    restaurants: &["Saloon", "Chuck Wagon"],
    walls: &[0xa87044, 0x8c5c3c, 0xb89468, 0x94483c, 0x788478],
    roofs: &[0x68584c, 0x7c7c78],
    accents: &[0x78281e, 0x30281e, 0x2c5448],
    plaza: Surface::Boards,
    path: Surface::Gravel,
    street_tree: "bush",
    groves: &[&["pine"], &["pine", "maple"]],
};

const FUTURE: AreaTheme = AreaTheme {
    rides: &[
        "Pulsar",
        "Ion Drive",
        "Escape Velocity",
        "Quasar",
        "Hyperjump",
        "Zero G",
        "Solar Flare",
        "Orbiter",
    ],
    shops: &["Robots", "Star Maps", "Arcade", "Gadgets", "Mission Control", "Holograms"],
    stalls: &["Rocket Fuel", "Astro Ice", "Moon Rocks", "Fizz"],
    restaurants: &["Galaxy Diner", "The Airlock"],
    walls: &[0xeaeef4, 0xd4dce8],
    roofs: &[0x7888a0, 0xc8ccd4, 0xd8a840],
    accents: &[0x14bee6, 0xf03ca0, 0x60e060, 0xff8c28],
    plaza: Surface::Asphalt,
    path: Surface::Asphalt,
    street_tree: "poplar",
    groves: &[&["poplar"], &["maple", "poplar"], &["maple"]],
};

const PARK_NAMES: [&str; 10] = [
    "Willow Lake",
    "Kestrel Park",
    "Summerfields",
    "Heron Water",
    "Foxglove Gardens",
    "Silver Birch",
    "Larkspur Park",
    "Otter Falls",
    "Merrymead",
    "Starling Bay",
];
/// The three colours of each scheme for a flat ride.
pub(super) const FAIRGROUND_COLOURS: [[u32; 3]; 5] = [
    [0xd02c34, 0xf4f0e4, 0x2478d0],
    [0x18a0a0, 0xf4f0e4, 0xf07828],
    [0x8c48c8, 0xf8e8a0, 0xe84890],
    [0x2c64d8, 0xf4f4f4, 0xf0c020],
    [0xe85c98, 0xf8f0f0, 0x38b088],
];

pub(super) fn theme_of(style: BuildingStyle) -> &'static AreaTheme {
    [&VILLAGE, &CASTLE, &WESTERN, &FUTURE][style as usize]
}

pub(super) fn colour(hex: u32) -> Colour {
    let [_, channels @ ..] = hex.to_be_bytes();
    Colour(channels)
}

/// One of `options`, which must not be empty.
pub(super) fn pick<T: Copy>(rng: &mut Pcg64, options: &[T]) -> T {
    *choose(rng, options).expect("there are options")
}

/// One of `names` that is not taken, if there is any.
pub(super) fn fresh_name(
    rng: &mut Pcg64,
    names: &[&'static str],
    is_taken: impl Fn(&str) -> bool,
) -> Option<&'static str> {
    choose(rng, &Vec::from_iter(names.iter().copied().filter(|name| !is_taken(name)))).copied()
}

/// A name in this style that no coaster of the park has. It is empty if all are taken.
pub(super) fn ride_name(rng: &mut Pcg64, park: &Park, style: BuildingStyle) -> String {
    let is_taken = |name: &str| park.coasters.iter().any(|coaster| coaster.settings.name == name);
    fresh_name(rng, theme_of(style).rides, is_taken).unwrap_or_default().to_owned()
}

pub(super) fn park_name(rng: &mut Pcg64) -> &'static str {
    pick(rng, &PARK_NAMES)
}

impl AreaTheme {
    /// A wall's, a roof's and an accent's.
    pub fn colours(&self, rng: &mut Pcg64) -> Vec<Colour> {
        [self.walls, self.roofs, self.accents].map(|options| colour(pick(rng, options))).into()
    }
}
