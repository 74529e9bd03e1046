//! `--save`: counterexamples as files that `verify` holds for good.

use std::fs;
use std::path::PathBuf;

use clap::Args;
use itertools::Itertools;
use kit::Diagnostic;
use properties::report::Counterexample;

use crate::options::Variant;
use crate::reply::{Reply, warn};
use crate::{choose, files};

#[derive(Args)]
pub(crate) struct Saving {
    /// Write each counterexample to this folder, with `-- expect:` lines for `verify`
    #[arg(long = "save", value_name = "DIR")]
    folder: Option<PathBuf>,
}

/// A counterexample, and what it is one to.
pub(crate) struct Regression<'a> {
    pub(crate) calculus: &'a str,
    pub(crate) variant: Variant,
    pub(crate) property: &'a str,
    pub(crate) found: &'a Counterexample,
}

impl Saving {
    /// Makes the folder, so that a bad path fails before a long search and not after it.
    pub(crate) fn prepare(&self) -> Result<(), Diagnostic> {
        let Some(folder) = &self.folder else { return Ok(()) };
        let writable = fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
        writable.map(drop).map_err(|error| files::cannot("save in", folder.display(), &error))
    }

    pub(crate) fn save<'a>(
        &self,
        regressions: impl Iterator<Item = Regression<'a>>,
        reply: &mut Reply,
    ) -> Result<(), Diagnostic> {
        let Some(folder) = &self.folder else { return Ok(()) };
        let mut saved = Vec::new();
        for Regression { calculus, variant, property, found } in regressions {
            if !found.replayed {
                warn(format_args!(
                    "a counterexample to {property} does not replay, so is not saved"
                ));
                continue;
            }
            // A report may come from anywhere, so only names of this build go into a path.
            let model = choose::calculus(calculus)?;
            choose::Part::Property.require(&[model], property)?;
            let subject = variant.of(model)?;
            let stem =
                [Some(calculus), subject.mutant(), Some(property)].iter().flatten().join("-");
            let text = subject.regression(property, found);
            let path = files::keep(folder, &stem, model.about.extensions[0], &text)
                .map_err(|error| files::cannot("save in", folder.display(), &error))?;
            saved.push(files::name(&path));
        }
        let saved = Vec::from_iter(saved.into_iter().unique());
        saved.iter().for_each(|path| reply.say(format_args!("saved {path}")));
        reply.field("saved", saved);
        Ok(())
    }
}
