//! The grounds and the visitors in the park file.

use glam::DVec2;

use super::coaster::presence_unless;
use super::order::in_file_order;
use crate::files::ron_text::{
    Fields, Group, Mistakes, Node, Origin, PathStep, Value, is_same_name,
};
use crate::i18n::tr;
use crate::park::{Feature, FeatureError, FeatureKind, FeatureOptions, Park};
use crate::text::excerpt;
use crate::track::ValidationError;

fn head_of(kind: FeatureKind) -> String {
    format!("{kind:?}")
}

fn read_options(kind: FeatureKind, fields: &mut Fields) -> FeatureOptions {
    let mut options = kind.defaults();
    for &name in kind.fields() {
        match name {
            "width" => options.width = fields.get(name).unwrap_or(options.width),
            "height" => options.height = fields.get(name).unwrap_or(options.height),
            "surface" => options.surface = fields.get(name).unwrap_or(options.surface),
            "round" => options.is_round = fields.get(name).unwrap_or(options.is_round),
            "lamps" => options.has_lamps = fields.get(name).unwrap_or_default(),
            "benches" => options.has_benches = fields.get(name).unwrap_or_default(),
            "bins" => options.has_bins = fields.get(name).unwrap_or_default(),
            "density" => options.density = fields.get(name).unwrap_or(options.density),
            "seed" => options.seed = fields.get(name).unwrap_or_default(),
            "trees" => options.trees = fields.get(name).unwrap_or(options.trees),
            _ => options.level = fields.get(name),
        }
    }
    options
}

pub(super) fn read_feature(node: Node, mistakes: &mut Mistakes) -> Option<Feature> {
    let kind = FeatureKind::NAMED
        .into_iter()
        .find(|(name, _)| is_same_name(node.head(), name))
        .ok_or_else(|| {
            let all = FeatureKind::NAMED.map(|(_, kind)| head_of(kind)).join(", ");
            node.error(tr!(
                "`{name}` is no feature of the grounds; there are {all}",
                name = excerpt(node.head()),
                all
            ))
        });
    let (_, kind) = mistakes.check(kind)?;
    let mut fields = Fields::new(node, None, mistakes)?;
    let points = fields.required::<Vec<[f64; 2]>>("points");
    let options = read_options(kind, &mut fields);
    fields.finish();
    let feature = Feature::new(kind, points?.into_iter().map(DVec2::from).collect(), options)
        .map_err(|problem| {
            let field = match &problem {
                FeatureError::Invalid(ValidationError::OutOfRange { limit, .. }) => limit.name,
                _ => "points",
            };
            node.nearest(&[PathStep::Field(field)]).error(problem)
        });
    let mut feature = mistakes.check(feature)?;
    feature.origin = Origin::new(node, false);
    Some(feature)
}

fn feature_group(feature: &Feature) -> Group {
    let (options, default) = (feature.options(), feature.kind().defaults());
    let add = |group: Group, &name: &&'static str| match name {
        "width" => group.field_unless(name, options.width, default.width),
        "height" => group.field_unless(name, options.height, default.height),
        "surface" => group.field_with(
            name,
            Value::word(format_args!("{:?}", options.surface)),
            presence_unless(options.surface == default.surface),
        ),
        "round" => group.field_unless(name, options.is_round, default.is_round),
        "lamps" => group.field_unless(name, options.has_lamps, false),
        "benches" => group.field_unless(name, options.has_benches, false),
        "bins" => group.field_unless(name, options.has_bins, false),
        "density" => group.field_unless(name, options.density, default.density),
        "seed" => {
            group.field_with(name, Value::word(options.seed), presence_unless(options.seed == 0))
        }
        "trees" => group.field_with(
            name,
            Group::list(options.trees.iter().map(String::as_str)),
            presence_unless(options.trees == default.trees),
        ),
        _ => group.optional(name, options.level),
    };
    let group = feature.kind().fields().iter().fold(Group::record(&head_of(feature.kind())), add);
    group.field(
        "points",
        Group::list(feature.points().iter().map(|point| Value::tuple(point.to_array()))),
    )
}

pub(super) fn with_grounds(group: Group, park: &Park) -> Group {
    let features = in_file_order(
        &park.grounds,
        |feature| &feature.origin,
        |feature| feature.points()[0].to_array(),
    );
    let visitors = Group::record("").field_unless("count", park.visitors.count, 0).field_with(
        "seed",
        Value::word(park.visitors.seed),
        presence_unless(park.visitors.seed == 0),
    );
    group
        .nested(
            "grounds",
            Group::of_origins(
                features
                    .into_iter()
                    .map(|feature| (feature_group(feature), feature.origin.clone())),
            ),
        )
        .nested("visitors", visitors)
}
