//! A kind of element: its name, its parameters, and what draws it.

use std::any::TypeId;
use std::sync::Arc;

use super::error::BuildError;
use super::force::ForceCurves;
use super::pen::Pen;
use super::shared_parameters::{
    ACCELERATION, END_BANK, END_PITCH, LENGTH, RADIUS, SIDEWAYS, SMOOTHING, SPEED, TOP, TYPE,
};
use super::transitions::EntryKind;
use crate::parameters::{Parameter, ParameterSet, Role, Values};
use crate::park::{Goal, Row};
use crate::shaping::{EntryState, TrainEntry};
use crate::track::Segment;

type Fixed = dyn Fn(&Values) -> Vec<Segment> + Send + Sync;
type ForTrain = dyn Fn(&Values, &TrainEntry) -> Vec<Segment> + Send + Sync;
type Draw = dyn Fn(&Values, &mut Pen) + Send + Sync;
type Forces = dyn Fn(&Values) -> ForceCurves + Send + Sync;
type Trace = dyn Fn(&Values, &EntryState) -> Result<Pen, BuildError> + Send + Sync;
type Retrace = dyn Fn(&Values, &EntryState) -> Result<Vec<Segment>, BuildError> + Send + Sync;
type Predicate = dyn Fn(&Values) -> bool + Send + Sync;
type Seed = dyn Fn(&mut Values, f64) + Send + Sync;

/// How an element's segments are made.
#[derive(Clone)]
pub(super) enum Builder {
    /// Has the same segments wherever the element is put.
    Fixed(Arc<Fixed>),
    /// Has drives that are as long as the train and its speed need.
    ForTrain(Arc<ForTrain>),
    /// Sized for the speed at which the train arrives.
    SizedForSpeed(Arc<Draw>, EntryKind),
    /// Shaped by the forces that riders should feel.
    Force(Arc<Forces>),
    /// Traced along the line that the element's keyframes or points define.
    Traced { trace: Arc<Trace>, depends_on_train: Arc<Predicate> },
    /// Leads back along the track before it.
    Retracing(Arc<Retrace>),
    /// The rows of a custom element, at scale 1 and turning right.
    User(Arc<[Row]>),
}

/// A kind of element, from which elements are built.
#[derive(Clone)]
pub struct Blueprint {
    pub name: String,
    pub help: &'static str,
    /// Other words that people search for the element by, separated by spaces.
    pub synonyms: &'static str,
    /// The parameters that the element's struct declares, and then the optional ones that elements
    /// share.
    pub parameters: Arc<[Parameter]>,
    /// Whether the element turns riders upside down.
    pub inverts: bool,
    /// Whether the train is meant to stop on the element and roll back.
    pub is_dead_end: bool,
    /// Whether the element is a switch or a piece that carries the train, or part of one.
    pub is_moving: bool,
    /// Whether the generator's form offers the element.
    pub is_featured: bool,
    /// Whether the element is one of RollerCoasterGenerator's fixed shapes.
    pub is_classic: bool,
    /// Whether a sized element has this one's name as a synonym, and comes before it in the picker.
    pub is_superseded: bool,
    /// The version of the park file that first had the element. Until then, the name was free for users' own.
    pub since_version: u64,
    /// The roles of the parameters that are worked out from a size.
    pub(super) derived_roles: &'static [Role],
    /// Whether the element may pull less than its `g` without a build warning.
    pub(crate) may_pull_less: bool,
    /// A new element that starts more metres above the ground than this falls all the way to it.
    pub(super) full_drop_min_height: Option<f64>,
    pub(super) builder: Builder,
    seed: Option<Arc<Seed>>,
    declared_by: TypeId,
}

impl Blueprint {
    /// A blueprint with the parameters that `T` declares, followed by `shared`.
    pub(super) fn new<T: ParameterSet>(name: &str, builder: Builder, shared: &[Parameter]) -> Self {
        Self {
            name: name.to_owned(),
            help: "",
            synonyms: "",
            parameters: [&T::parameters(), shared].concat().into(),
            inverts: false,
            is_dead_end: false,
            is_moving: false,
            is_featured: false,
            is_classic: false,
            is_superseded: false,
            since_version: 1,
            derived_roles: &[],
            may_pull_less: false,
            full_drop_min_height: None,
            builder,
            seed: None,
            declared_by: TypeId::of::<T>(),
        }
    }

    /// An element whose segments do not depend on the train.
    pub(super) fn fixed<T: ParameterSet>(name: &str, segments: fn(&T) -> Vec<Segment>) -> Self {
        let builder = Builder::Fixed(Arc::new(move |values| segments(&T::from_values(values))));
        Self::new::<T>(name, builder, &[TYPE, SIDEWAYS, SMOOTHING])
    }

    /// An element whose drives are as long as the train and its speed need.
    pub(super) fn for_train<T: ParameterSet>(
        name: &str,
        segments: fn(&T, &TrainEntry) -> Vec<Segment>,
    ) -> Self {
        let builder = Builder::ForTrain(Arc::new(move |values, entry| {
            segments(&T::from_values(values), entry)
        }));
        Self::new::<T>(name, builder, &[TYPE, SIDEWAYS, SMOOTHING])
    }

    /// An element that is sized for the train's speed. It is drawn to end level, and `end-pitch`
    /// and `end-bank` can change that.
    pub(super) fn sized<T: ParameterSet>(
        name: &str,
        entry_kind: EntryKind,
        draw: fn(&T, &mut Pen),
    ) -> Self {
        let draw =
            Arc::new(move |values: &Values, pen: &mut Pen| draw(&T::from_values(values), pen));
        let shared = [END_PITCH, END_BANK, TYPE, SIDEWAYS, SMOOTHING];
        Self::new::<T>(name, Builder::SizedForSpeed(draw, entry_kind), &shared)
    }

    /// An element that is shaped by forces. It chooses its own smoothing.
    pub(super) fn from_forces<T: ParameterSet>(name: &str, curves: fn(T) -> ForceCurves) -> Self {
        let builder = Builder::Force(Arc::new(move |values| curves(T::from_values(values))));
        Self::new::<T>(name, builder, &[TYPE, SIDEWAYS])
    }

    /// An element along the line that its keyframes or points define.
    pub(super) fn traced<T: ParameterSet>(
        name: &str,
        trace: fn(&T, &EntryState) -> Result<Pen, BuildError>,
        depends_on_train: fn(&T) -> bool,
    ) -> Self {
        let builder = Builder::Traced {
            trace: Arc::new(move |values, entry_state| trace(&T::from_values(values), entry_state)),
            depends_on_train: Arc::new(move |values| depends_on_train(&T::from_values(values))),
        };
        Self::new::<T>(name, builder, &[TYPE, SIDEWAYS, SMOOTHING])
    }

    /// An element that leads back along the track before it.
    pub(super) fn retracing<T: ParameterSet>(
        name: &str,
        segments: fn(&T, &EntryState) -> Result<Vec<Segment>, BuildError>,
    ) -> Self {
        let retrace = Arc::new(move |values: &Values, entry_state: &EntryState| {
            segments(&T::from_values(values), entry_state)
        });
        Self::new::<T>(name, Builder::Retracing(retrace), &[])
    }

    pub fn ends_branch(&self) -> bool {
        matches!(self.builder, Builder::Retracing(_))
    }

    pub(super) fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub(super) fn synonyms(self, synonyms: &'static str) -> Self {
        Self { synonyms, ..self }
    }

    pub(super) fn inverting(self) -> Self {
        Self { inverts: true, ..self }
    }

    pub(super) fn classic(self) -> Self {
        Self { is_classic: true, ..self }
    }

    /// Whether it is new in version 3, so that a user may have kept an element of their own under its name.
    pub(crate) fn may_be_a_users_name(&self) -> bool {
        self.since_version >= 3
    }

    pub(super) fn since_version(self, since_version: u64) -> Self {
        Self { since_version, ..self }
    }

    pub(super) fn superseded(self) -> Self {
        Self { is_superseded: true, ..self.classic() }
    }

    /// Lets a sized element take one of `sizes`. The parameters with the roles `derived_roles` are then worked
    /// out from that size. The first of them changes most.
    pub(super) fn sized_by(self, sizes: &[Role], derived_roles: &'static [Role]) -> Self {
        let mark = |parameter: &Parameter| Parameter {
            follows_size: parameter.role.is_some_and(|role| derived_roles.contains(&role)),
            ..*parameter
        };
        let mut parameters = Vec::from_iter(self.parameters.iter().map(mark));
        let first_shared =
            parameters.iter().take_while(|own| !own.has_role(Role::EndPitch)).count();
        let is_wanted = |size: &Parameter| size.role.is_some_and(|role| sizes.contains(&role));
        parameters.splice(
            first_shared..first_shared,
            [TOP, RADIUS, LENGTH].into_iter().filter(is_wanted),
        );
        Self { parameters: parameters.into(), derived_roles, ..self }
    }

    pub(super) fn sized_as_turn(self) -> Self {
        self.sized_by(&[Role::Radius, Role::Length], &[Role::G])
    }

    pub(super) fn sized_as_hill(self) -> Self {
        self.sized_by(&[Role::Top, Role::Length], &[Role::Slope, Role::G])
    }

    pub(super) fn sized_as_loop(self) -> Self {
        self.sized_by(&[Role::Top, Role::Radius, Role::Length], &[Role::G])
    }

    pub(super) fn dead_end(self) -> Self {
        Self { is_dead_end: true, ..self }
    }

    pub(super) fn moving(self) -> Self {
        Self {
            is_moving: true,
            ..self.without(&[Role::Type, Role::Sideways, Role::Smoothing]).since_version(3)
        }
    }

    pub(super) fn featured(self) -> Self {
        Self { is_featured: true, ..self }
    }

    pub(super) fn may_pull_less(self) -> Self {
        Self { may_pull_less: true, ..self }
    }

    pub(super) fn full_drop_above(self, metres: f64) -> Self {
        Self { full_drop_min_height: Some(metres), ..self }
    }

    /// Removes the shared parameters with these roles. Those that the struct declares must stay,
    /// since it reads its fields by their positions.
    pub(super) fn without(self, roles: &[Role]) -> Self {
        let is_kept = |parameter: &Parameter| !roles.iter().any(|role| parameter.has_role(*role));
        Self { parameters: self.parameters.iter().copied().filter(is_kept).collect(), ..self }
    }

    /// Adds the drive's speed and acceleration as parameters.
    pub(super) fn driven(self) -> Self {
        let is_new = |new: &Parameter| new.role.is_some_and(|role| !self.has_role(role));
        let added = [SPEED, ACCELERATION].into_iter().filter(is_new);
        Self { parameters: self.parameters.iter().copied().chain(added).collect(), ..self }
    }

    /// Sets the function that gives a new element its first keyframes or points, for the train's
    /// speed.
    pub(super) fn seeded<T: ParameterSet>(self, seed: fn(&mut T, f64)) -> Self {
        let seed = move |values: &mut Values, speed| values.update(|typed| seed(typed, speed));
        Self { seed: Some(Arc::new(seed)), ..self }
    }

    /// Whether this is the element that `T` declares.
    pub fn is<T: ParameterSet>(&self) -> bool {
        self.declared_by == TypeId::of::<T>()
    }

    pub fn parameter(&self, role: Role) -> Option<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.has_role(role))
    }

    pub fn has_role(&self, role: Role) -> bool {
        self.parameter(role).is_some()
    }

    /// The index of the parameter that a file or a command calls by this name.
    pub fn find_parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name() == name)
    }

    /// The parameter that `to` decides, and the metres by which one unit of it raises the end.
    pub(crate) fn height_parameter(&self) -> Option<(Role, f64)> {
        let mut roles = self.parameters.iter().filter_map(|parameter| parameter.role);
        roles.find_map(|role| Some((role, role.rise_per_unit()?)))
    }

    /// Whether the element's bends, if it has any, are the same for any train.
    pub fn is_fixed(&self) -> bool {
        matches!(self.builder, Builder::Fixed(_) | Builder::ForTrain(_))
    }

    /// Whether the element can be built from numbers and the train's speed alone, as the generator
    /// does. A dead end or a moving piece does not count.
    pub(crate) fn can_be_drawn(&self) -> bool {
        matches!(
            self.builder,
            Builder::Fixed(_) | Builder::ForTrain(_) | Builder::SizedForSpeed(..)
        ) && !self.is_dead_end
            && !self.is_moving
    }

    /// Compares the names, and for user elements the rows too, since their files may have changed.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        match (&self.builder, &other.builder) {
            (Builder::User(ours), Builder::User(theirs)) if ours != theirs => false,
            _ => self.name == other.name,
        }
    }

    /// The element's force curves, if it is shaped by forces.
    pub(crate) fn force_curves(&self, values: &Values) -> Option<ForceCurves> {
        if let Builder::Force(curves) = &self.builder { Some(curves(values)) } else { None }
    }

    /// Gives an element its first keyframes or points, if it takes those and has none yet.
    pub fn seed_controls(&self, values: &mut Values, speed: f64) {
        let is_empty = values.controls.curves == Values::defaults(&self.parameters).controls.curves
            && values.controls.points.is_empty();
        if let Some(seed) = self.seed.as_ref().filter(|_| is_empty) {
            seed(values, speed);
        }
    }

    /// Whether the element's shape depends on how the train arrives, apart from its height.
    pub(crate) fn depends_on_train(&self, values: &Values) -> bool {
        values.get(Role::Sideways).is_some()
            || values.controls.goals.targets.contains_key(&Goal::Speed)
            || match &self.builder {
                Builder::Fixed(_) | Builder::Retracing(_) => false,
                Builder::ForTrain(_) if self.is_moving => false,
                Builder::ForTrain(_) => values.get(Role::Length).is_none(),
                Builder::SizedForSpeed(..) | Builder::Force(_) => true,
                Builder::Traced { depends_on_train, .. } => depends_on_train(values),
                Builder::User(parts) => parts.iter().any(|part| part.element().is_some()),
            }
    }

    /// Whether the element's shape depends on where it starts.
    pub(crate) fn depends_on_position(&self, values: &Values) -> bool {
        values.get(Role::To).is_some()
            || !values.controls.goals.targets.is_empty()
            || matches!(self.builder, Builder::User(..)) && self.depends_on_train(values)
    }
}
