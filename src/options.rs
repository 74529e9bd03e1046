//! The arguments that several commands share.

use std::fmt::{self, Display};
use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use kit::{Diagnostic, Fuel, Source};
use properties::report::Settings;
use properties::{Model, Program, RuleSet, Search, Subject};

use crate::choose::{self, Part};
use crate::failure::{Failure, Within};
use crate::files;

/// The most threads. Each reserves the address space of a deep stack.
const JOBS: u64 = 1024;

/// The greatest mean size. Generated programs must stay within the limit on nesting.
const SIZE: u64 = 10_000;

/// Which variant of a calculus's rules to use.
#[derive(Args, Clone, Default, PartialEq)]
pub(crate) struct Variant {
    /// The paper's rules as printed, or with the repairs that its theorems need
    #[arg(long, value_name = "R", default_value_t, value_parser = rule_sets())]
    pub(crate) rules: RuleSet,

    /// Plant this fault in the rules
    #[arg(long, value_name = "NAME")]
    pub(crate) mutant: Option<String>,
}

impl Variant {
    /// The rules that errata are found in.
    pub(crate) const PUBLISHED: Variant = Variant { rules: RuleSet::Published, mutant: None };

    /// The rules that a planted fault is hunted in.
    pub(crate) fn planting(name: &str) -> Variant {
        Variant { rules: RuleSet::Repaired, mutant: Some(name.to_owned()) }
    }

    pub(crate) fn of<'a>(&self, model: &'a Model) -> Result<Subject<'a>, Diagnostic> {
        let subject = model.under(self.rules);
        let Some(name) = &self.mutant else { return Ok(subject) };
        Part::Mutant.require(&[model], name)?;
        subject.with_mutant(name)
    }
}

impl Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} rules", self.rules)?;
        self.mutant.iter().try_for_each(|name| write!(f, ", mutant {name}"))
    }
}

impl From<&Settings> for Variant {
    fn from(settings: &Settings) -> Variant {
        Variant { rules: settings.rules, mutant: settings.mutant.clone() }
    }
}

/// A program to read, and the rules to hold it to.
#[derive(Args)]
pub(crate) struct Input {
    /// The program, or `-` for standard input
    file: PathBuf,

    /// The calculus, if not the one of the file's extension
    #[arg(long, value_name = "ID")]
    calculus: Option<String>,

    #[command(flatten)]
    variant: Variant,
}

impl Input {
    pub(crate) fn load(&self) -> Result<Loaded, Failure> {
        let model = choose::for_file(&self.file, self.calculus.as_deref()).map_err(|unknown| {
            // That a file is missing says more than that its name is odd.
            let is_unreadable = !files::is_standard(&self.file) && !self.file.is_file();
            let unreadable = is_unreadable.then(|| files::read(&self.file).err());
            unreadable.flatten().unwrap_or(unknown)
        })?;
        Loaded::new(self.variant.of(model)?, files::read(&self.file)?, &self.file)
    }
}

/// The whole text of a program, and the rules to hold it to.
#[derive(Clone)]
pub(crate) struct Loaded {
    pub(crate) subject: Subject<'static>,
    pub(crate) source: Source,
    /// The files that it came from.
    pub(crate) paths: Vec<PathBuf>,
}

impl Loaded {
    /// Completes an entry file, which lies at `path`, with the modules beside it.
    pub(crate) fn new(
        subject: Subject<'static>,
        mut source: Source,
        path: &Path,
    ) -> Result<Loaded, Failure> {
        let paths = files::gather(subject.model(), &mut source, path).within(&source)?;
        Ok(Loaded { subject, source, paths })
    }

    pub(crate) fn parse(&self) -> Result<Program, Failure> {
        self.subject.parse(self.source.text()).within(&self.source)
    }
}

/// How long an evaluation may go on.
#[derive(Args, Clone, Copy, Default)]
pub(crate) struct Budget {
    /// Allow this many steps, however long they take [default: 100 million steps or 4 seconds]
    #[arg(long = "fuel", value_name = "N")]
    pub(crate) steps: Option<u64>,
}

impl Budget {
    pub(crate) fn fuel(self) -> Fuel {
        self.steps.map_or_else(Fuel::standard, Fuel::steps)
    }
}

/// What every search takes.
#[derive(Args, Default, PartialEq)]
pub(crate) struct Searching {
    /// What all random choices follow from [default: random, and shown]
    #[arg(long, value_name = "S")]
    pub(crate) seed: Option<u64>,

    /// The number of threads, which changes only the time taken [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = up_to(JOBS))]
    jobs: Option<usize>,
}

impl Searching {
    /// A search with no bound yet on its cases or its time.
    pub(crate) fn search(&self) -> Search {
        let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        let mut search = Search::new(self.seed.unwrap_or_else(random_seed));
        search.jobs = self.jobs.and_then(NonZeroUsize::new).unwrap_or_else(cores);
        search.cases = None;
        search.monitor = crate::watch::monitor();
        search
    }
}

/// Below 2^32, so that it is short to type and survives any JSON reader.
pub(crate) fn random_seed() -> u64 {
    RandomState::new().hash_one(()) >> 32
}

pub(crate) fn rule_set(name: &str) -> Result<RuleSet, Diagnostic> {
    let named = RuleSet::ALL.into_iter().find(|set| set.name() == name);
    named.ok_or_else(|| {
        choose::unknown("there is no rule set", name, RuleSet::ALL.map(RuleSet::name))
    })
}

pub(crate) fn rule_sets() -> impl TypedValueParser<Value = RuleSet> {
    PossibleValuesParser::new(RuleSet::ALL.map(RuleSet::name)).try_map(|name| rule_set(&name))
}

pub(crate) fn up_to(most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most)
}

pub(crate) fn sizes() -> RangedU64ValueParser<usize> {
    up_to(SIZE)
}

/// Reads `90s`, `1h30m` and the like. A bare number is seconds.
pub(crate) fn duration(text: &str) -> Result<Duration, &'static str> {
    let parsed = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    parsed.ok_or("write a time such as 500ms, 10s, 5m or 1h30m")
}
