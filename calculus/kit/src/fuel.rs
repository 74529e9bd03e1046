//! The budget of an evaluation.

use std::time::{Duration, Instant};

use crate::{Diagnostic, limits};

/// Counts the steps of an evaluation and ends one that goes on too long.
#[derive(Clone, Debug)]
pub struct Fuel {
    spent: u64,
    allowed: u64,
    /// The count of steps at which the limits are next looked at.
    checkpoint: u64,
    clock: Option<Clock>,
}

/// Reading the time costs as much as a machine's step, so it is read the less often the quicker
/// the steps are.
#[derive(Clone, Debug)]
struct Clock {
    started: Instant,
    allowed: Duration,
    last_read: Instant,
    stride: u64,
}

impl Fuel {
    /// Exactly this many steps, however long they take.
    pub fn steps(allowed: u64) -> Fuel {
        Fuel { spent: 0, allowed, checkpoint: allowed, clock: None }
    }

    /// [`limits::STEPS`] steps or [`limits::TIME`] from now, whichever ends first.
    pub fn standard() -> Fuel {
        Fuel::steps(limits::STEPS).within(limits::TIME)
    }

    /// The same steps, if they take no longer than `time` from now.
    #[must_use]
    pub fn within(self, time: Duration) -> Fuel {
        let now = Instant::now();
        let clock = Clock { started: now, allowed: time, last_read: now, stride: 1 };
        Fuel { checkpoint: self.spent, clock: Some(clock), ..self }
    }

    /// Pays for one step.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Diagnostic> {
        if self.spent >= self.checkpoint {
            self.pass_checkpoint()?;
        }
        self.spent += 1;
        Ok(())
    }

    /// The steps paid for so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    #[cold]
    fn pass_checkpoint(&mut self) -> Result<(), Diagnostic> {
        let ran_out = |what: String| Diagnostic::limit(what).note("`--fuel N` allows N steps");
        let Some(clock) = self.clock.as_mut().filter(|_| self.spent < self.allowed) else {
            return Err(ran_out(format!("the fuel ran out after {} steps", self.spent)));
        };
        let now = Instant::now();
        if now - clock.started > clock.allowed {
            let (time, steps) = (clock.allowed, self.spent);
            return Err(ran_out(format!(
                "evaluation had not ended after {time:?} ({steps} steps)"
            )));
        }
        let quick = (now - clock.last_read).as_micros() < 50;
        clock.stride = if quick { (clock.stride * 2).min(256) } else { 1 };
        clock.last_read = now;
        self.checkpoint = (self.spent + clock.stride).min(self.allowed);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fuel_pays_for_exactly_its_steps() {
        let mut fuel = Fuel::steps(3);
        assert_eq!(std::iter::from_fn(|| fuel.tick().ok()).count(), 3);
        assert_eq!(fuel.spent(), 3);
    }
}
