//! The record of a generator's choices, and its playback.
//!
//! A tape is bracketed as the generator's [parts](crate::Choices::part) are. So when an edit makes
//! one part draw more or fewer choices, the parts after it still read their own.

use std::ops::Range;

const OPEN: u32 = u32::MAX;
const CLOSE: u32 = u32::MAX - 1;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tape(Vec<u32>);

impl Tape {
    pub(crate) fn with_capacity(marks: usize) -> Tape {
        Tape(Vec::with_capacity(marks))
    }

    #[inline]
    pub(crate) fn record(&mut self, choice: usize) {
        self.0.push(choice as u32);
    }

    #[inline]
    pub(crate) fn open(&mut self) {
        self.0.push(OPEN);
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.0.push(CLOSE);
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The inside of every part, each before the parts within it.
    pub(crate) fn parts(&self) -> Vec<Range<usize>> {
        let (mut parts, mut open) = (Vec::<Range<usize>>::new(), Vec::new());
        for (at, &mark) in self.0.iter().enumerate() {
            if mark == OPEN {
                open.push(parts.len());
                parts.push(at + 1..self.len());
            } else if let Some(part) = open.pop_if(|_| mark == CLOSE) {
                parts[part].end = at;
            }
        }
        parts
    }

    /// This tape with a copy of `source` in place of `target`.
    pub(crate) fn spliced(&self, target: Range<usize>, source: Range<usize>) -> Tape {
        Tape([&self.0[..target.start], &self.0[source], &self.0[target.end..]].concat())
    }

    /// Simpler tapes: a part emptied or replaced by one within it, then a choice lowered.
    pub(crate) fn shrinks(&self) -> impl Iterator<Item = Tape> {
        let parts = self.parts();
        let hoists = (0..parts.len()).flat_map(move |index| {
            let outer = parts[index].clone();
            let inner = parts[index + 1..].iter().take_while(|inner| inner.start < outer.end);
            let sources: Vec<_> = std::iter::once(0..0).chain(inner.take(4).cloned()).collect();
            sources.into_iter().map(move |source| self.spliced(outer.clone(), source))
        });
        let raised = self.0.iter().enumerate().filter(|&(_, &choice)| 0 < choice && choice < CLOSE);
        hoists.chain(raised.flat_map(move |(at, &choice)| {
            [0, choice - 1].into_iter().take(choice as usize).map(move |lower| {
                let mut tape = self.clone();
                tape.0[at] = lower;
                tape
            })
        }))
    }
}

#[derive(Debug)]
pub(crate) struct Playback {
    tape: Tape,
    at: usize,
    /// How many of the parts now open are not on the tape.
    missing: usize,
}

impl Playback {
    pub(crate) fn new(tape: Tape) -> Playback {
        Playback { tape, at: 0, missing: 0 }
    }

    #[inline]
    fn peek(&self) -> Option<u32> {
        self.tape.0.get(self.at).copied().filter(|_| self.missing == 0)
    }

    /// The next choice, unless the present part has no more here.
    #[inline]
    pub(crate) fn next(&mut self) -> Option<usize> {
        let choice = self.peek().filter(|&choice| choice < CLOSE)?;
        self.at += 1;
        Some(choice as usize)
    }

    pub(crate) fn open(&mut self) {
        while self.next().is_some() {}
        match self.peek() {
            Some(OPEN) => self.at += 1,
            _ => self.missing += 1,
        }
    }

    pub(crate) fn close(&mut self) {
        if self.missing > 0 {
            self.missing -= 1;
            return;
        }
        let mut depth = 1;
        while let Some(mark) = self.peek().filter(|_| depth > 0) {
            depth += i32::from(mark == OPEN) - i32::from(mark == CLOSE);
            self.at += 1;
        }
    }
}
