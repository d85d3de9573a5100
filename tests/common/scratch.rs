//! Crates that a test writes and builds, as a user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub struct Scratch {
    pub root: PathBuf,
}

impl Scratch {
    pub fn new(name: &str) -> Scratch {
        Scratch::with(name, "2024", "stlc")
    }

    /// A crate of this edition, which knows `stlc` as `dependency`.
    pub fn with(name: &str, edition: &str, dependency: &str) -> Scratch {
        let (scratch, stlc) = (Scratch { root: directory().join(name) }, project());
        drop(fs::remove_dir_all(&scratch.root));
        let package = format!("[package]\nname = {name:?}\nversion = \"0.0.0\"\nedition = {edition:?}\n[workspace]\n");
        scratch.write(
            "Cargo.toml",
            format!("{package}[dependencies]\n{dependency} = {{ package = \"stlc\", path = {stlc:?} }}\n"),
        );
        // With the same versions as the workspace, nothing is downloaded.
        scratch.write("Cargo.lock", fs::read(stlc.join("Cargo.lock")).unwrap());
        scratch
    }

    /// A crate whose `stlc` is `stlc-macros` alone, with the feature `verify`.
    pub fn verifying(name: &str) -> Scratch {
        let scratch = Scratch::new(name);
        scratch.write(
            "Cargo.toml",
            format!("[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies]\n"),
        );
        scratch.depend(r#"stlc = { package = "stlc-macros", path = "@/stlc-macros", features = ["verify"] }"#);
        scratch
    }

    /// Adds a line to the dependencies. `@` in it stands for this project's directory.
    pub fn depend(&self, line: &str) {
        let manifest = fs::read_to_string(self.root.join("Cargo.toml")).unwrap();
        self.write("Cargo.toml", manifest + &with_project(line) + "\n");
    }

    /// Adds a library in a directory of its own.
    pub fn library(&self, name: &str, edition: &str, dependencies: &str, code: &str) {
        let dependencies = with_project(dependencies);
        let package = format!("[package]\nname = {name:?}\nversion = \"0.0.0\"\nedition = {edition:?}\n");
        self.write(&format!("{name}/Cargo.toml"), format!("{package}[dependencies]\n{dependencies}\n"));
        self.write(&format!("{name}/src/lib.rs"), code);
    }

    /// What checking `main` writes to standard error.
    pub fn messages(&self, main: &str) -> String {
        self.write("src/main.rs", main);
        String::from_utf8(self.cargo(&["check"]).stderr).unwrap()
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// All scratch crates share the target directory of `trybuild`, so that the macro is built once for them and for its cases.
    pub fn target(&self) -> PathBuf {
        Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests").join("trybuild")
    }

    fn cargo(&self, arguments: &[&str]) -> Output {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(&self.root).env("CARGO_TARGET_DIR", self.target()).env("CARGO_TERM_COLOR", "never");
        command.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
        command.arg(arguments[0]).args(["--offline", "--quiet"]).args(&arguments[1..]).output().unwrap()
    }

    /// What the command prints. It must succeed with no warning.
    #[track_caller]
    pub fn succeed(&self, arguments: &[&str]) -> String {
        let Output { status, stdout, stderr } = self.cargo(arguments);
        let (stdout, stderr) = (String::from_utf8(stdout).unwrap(), String::from_utf8_lossy(&stderr));
        assert!(status.success() && stderr.is_empty(), "in {}:\n{stdout}\n{stderr}", self.root.display());
        stdout
    }

    /// The command must write each of `phrases` to standard error.
    #[track_caller]
    pub fn assert_reports(&self, arguments: &[&str], phrases: &[&str]) {
        let output = String::from_utf8(self.cargo(arguments).stderr).unwrap();
        for phrase in phrases {
            assert!(output.contains(phrase), "no {phrase:?} in {output}");
        }
    }

    /// Builds and runs `main`, and returns what it prints.
    #[track_caller]
    pub fn run(&self, main: &str) -> String {
        self.write("src/main.rs", main);
        self.succeed(&["run"])
    }
}

/// The root of the workspace, whichever of its packages the test is in.
pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().find(|directory| directory.join("stlc-macros").is_dir()).unwrap()
}

/// `text` with the project's directory for each `@`.
fn with_project(text: &str) -> String {
    text.replace('@', &project().to_str().unwrap().replace('\\', "/"))
}

/// An empty directory of the running test's own.
pub fn empty_directory() -> PathBuf {
    let test = std::thread::current().name().unwrap().replace("::", "-");
    let path = directory().join(env!("CARGO_CRATE_NAME").to_owned() + "-files").join(test);
    drop(fs::remove_dir_all(&path));
    fs::create_dir_all(&path).unwrap();
    path
}

fn directory() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("scratch")
}
