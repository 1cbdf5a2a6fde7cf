//! One number of a row or of the start, as the solver sees it.

use crate::elements::FreeNumber;
use crate::numeric::rounded;
use crate::parameters::{Role, Slot, Unit};
use crate::track::SegmentField;

/// Where a number is kept.
#[derive(Clone)]
pub(crate) enum Address {
    Slot(Slot),
    Field(SegmentField),
    /// A coordinate of the coaster's start, or its heading.
    Start,
}

#[derive(Clone)]
pub(crate) struct Number {
    pub address: Address,
    /// The value that the solver is to stay near.
    pub written: f64,
    pub value: f64,
    /// Its ends are equal if the number is not free.
    pub range: [f64; 2],
    /// A change that counts as much as one unit of any other number.
    pub unit: f64,
    /// Whether the solver has chosen to leave the number as it is, because its row's shape jumps.
    pub(super) is_held: bool,
}

/// How finely solved numbers are rounded before they are built.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Precision {
    /// For numbers that are only shown.
    Full,
    /// For numbers that are written into rows, where people read them.
    Readable,
}

impl From<FreeNumber> for Number {
    fn from(FreeNumber { slot, range, unit }: FreeNumber) -> Self {
        Self::new(Address::Slot(slot.clone()), slot.value_or_default(), range, unit)
    }
}

impl Number {
    pub fn new(address: Address, value: f64, range: [f64; 2], unit: f64) -> Self {
        Self { address, written: value, value, range, unit, is_held: false }
    }

    pub fn slot(&self) -> Option<&Slot> {
        if let Address::Slot(slot) = &self.address { Some(slot) } else { None }
    }

    pub fn role(&self) -> Option<Role> {
        self.slot()?.parameter.role
    }

    pub fn is_free(&self) -> bool {
        self.range[0] < self.range[1] && !self.is_held
    }

    /// Sets the value, or the nearest in range.
    pub fn set(&mut self, value: f64) {
        self.value = value.clamp(self.range[0], self.range[1]);
    }

    pub(super) fn round(&mut self, precision: Precision) {
        // A hundredth of a g or of a scale changes an element's size by decimetres.
        let is_sensitive = self
            .slot()
            .is_some_and(|slot| matches!(slot.parameter.unit, Unit::Gravities | Unit::Plain));
        let decimals = match precision {
            Precision::Full => 6,
            Precision::Readable if matches!(self.address, Address::Field(_)) => 4,
            Precision::Readable => 2 + i32::from(is_sensitive),
        };
        if self.value != self.written {
            self.set(rounded(self.value, decimals));
        }
    }
}
