//! Pairs of coasters whose trains are dispatched together.

use super::Park;

/// Two coasters, by index. The follower is the one whose settings name the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Duel {
    pub leader: usize,
    pub follower: usize,
    /// The seconds by which the follower's train leaves later. Negative if it leaves first.
    pub offset: f64,
}

impl Duel {
    pub fn includes(&self, coaster: usize) -> bool {
        self.leader == coaster || self.follower == coaster
    }

    pub fn opponent_of(&self, coaster: usize) -> usize {
        self.leader + self.follower - coaster
    }

    /// The seconds from the first of the two departures to that of `coaster`.
    pub fn delay_of(&self, coaster: usize) -> f64 {
        (if coaster == self.follower { self.offset } else { -self.offset }).max(0.0)
    }
}

impl Park {
    /// The other coaster that a coaster's `duel` setting names.
    pub fn named_opponent(&self, coaster: usize) -> Option<usize> {
        let name = self.coasters[coaster].settings.duel.as_ref()?;
        (0..self.coasters.len())
            .find(|other| *other != coaster && self.coaster_title(*other) == *name)
    }

    /// The park's duels. A coaster is in one at most, and so a later setting that names it has no effect.
    pub fn duels(&self) -> Vec<Duel> {
        let mut duels: Vec<Duel> = Vec::new();
        for (follower, coaster) in self.coasters.iter().enumerate() {
            let is_free = |leader: &usize| {
                !duels.iter().any(|duel| duel.includes(*leader) || duel.includes(follower))
            };
            let leader = self.named_opponent(follower).filter(is_free);
            duels.extend(leader.map(|leader| Duel {
                leader,
                follower,
                offset: coaster.settings.duel_offset,
            }));
        }
        duels
    }

    pub fn duel_of(&self, coaster: usize) -> Option<Duel> {
        self.duels().into_iter().find(|duel| duel.includes(coaster))
    }
}
