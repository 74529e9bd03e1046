//! Running the command in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_metacheck");

/// A λVL program of type `Int`, which takes five steps to 3.
pub(crate) const THREE: &str = "let [f] = {l1 = \\x. x, l2 = \\x. x + 1} in\n[f 2].l2\n";

/// A path in the repository.
pub(crate) fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub(crate) struct Scratch(TempDir);

impl Scratch {
    pub(crate) fn new() -> Scratch {
        Scratch(TempDir::new().unwrap())
    }

    /// A folder that holds one file.
    pub(crate) fn with(name: &str, content: impl AsRef<[u8]>) -> Scratch {
        let scratch = Scratch::new();
        scratch.write(name, content);
        scratch
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in a subfolder, sorted.
    pub(crate) fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|e| e.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }

    /// Any program, set to run here with `metacheck` on its path and no colour forced.
    pub(crate) fn program(&self, name: &str) -> Command {
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let ours = Path::new(BINARY).parent().unwrap().to_owned();
        let path =
            std::env::join_paths(std::iter::once(ours).chain(std::env::split_paths(&inherited)));
        let mut command = Command::new(name);
        command.current_dir(self.0.path()).env("PATH", path.unwrap()).stdin(Stdio::null());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    /// `metacheck` with these arguments, which are split as a shell would.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(shlex::split(arguments).unwrap());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    /// Runs the command with `input` on its standard input.
    pub(crate) fn feed(&self, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
        self.write("stdin", input);
        Ran::of(self.command(arguments).stdin(fs::File::open(self.path("stdin")).unwrap()))
    }

    /// The JSON of a command that must end with `status`.
    #[track_caller]
    pub(crate) fn json(&self, arguments: &str, status: i32) -> Value {
        self.run(&format!("{arguments} --json")).ends(status).json()
    }

    /// The `error` of a command that must fail with `status` and an error of this `kind`.
    #[track_caller]
    pub(crate) fn error(&self, arguments: &str, status: i32, kind: &str) -> Value {
        let error = self.json(arguments, status)["error"].take();
        assert_eq!(error["kind"], kind, "{arguments}: {error}");
        error
    }
}

/// What a process did.
#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Ran {
    #[track_caller]
    pub(crate) fn of(command: &mut Command) -> Ran {
        match command.output() {
            Ok(output) => Ran::from(output),
            Err(error) => panic!("cannot run {:?}: {error}", command.get_program()),
        }
    }

    #[track_caller]
    pub(crate) fn ends(self, status: i32) -> Ran {
        assert_eq!(self.status, Some(status), "\n{}{}", self.stdout, self.stderr);
        self
    }

    /// Standard output must be objects of the present format, one a line, and nothing else.
    #[track_caller]
    pub(crate) fn objects(&self) -> Vec<Value> {
        let objects = self.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        objects.inspect(|object| assert_eq!(object["format"], 1)).collect()
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        let [object] = self.objects().try_into().expect("one object");
        object
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

/// The items of an array.
#[track_caller]
pub(crate) fn each(array: &Value) -> &[Value] {
    array.as_array().expect("an array")
}

/// The contents of a string.
#[track_caller]
pub(crate) fn text(string: &Value) -> &str {
    string.as_str().expect("a string")
}

#[track_caller]
pub(crate) fn assert_has(whole: &str, part: &str) {
    assert!(whole.contains(part), "`{part}` is not in:\n{whole}");
}

/// A report of `test` without what depends on the clock.
pub(crate) fn untimed(mut report: Value) -> Value {
    report["results"].as_array_mut().unwrap().iter_mut().for_each(|row| row["seconds"] = 0.into());
    report
}
