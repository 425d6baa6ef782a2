//! Files in and out: encodings, stored formats, threads, and the ways that a process can be stopped.

mod common;

use std::io::Write;
use std::process::{Command, Stdio};

use common::{Folder, MUNU};

#[test]
fn every_example_does_what_its_suite_records() {
    let folder = Folder::new();
    let outcome = folder.munu("test models");
    assert_eq!(
        (outcome.status, outcome.stderr.as_str()),
        (0, ""),
        "{}",
        outcome.stdout
    );
    let suite = folder.read("models/models.munu");
    for entry in std::fs::read_dir("models").unwrap().flatten() {
        let name = entry.file_name().into_string().unwrap();
        assert!(
            name.starts_with("models.") || suite.contains(&name),
            "{name} is in no suite"
        );
    }
}

/// These files are never regenerated: every later version has to open them.
#[test]
fn format_1_still_opens_and_a_newer_format_is_refused_by_name() {
    let folder = Folder::new();
    for entry in std::fs::read_dir("tests/stored").unwrap().flatten() {
        std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    let lines = [
        "test format-1.munu",
        "verify check-1.cert format-1.ccs",
        "verify compare-1.cert format-1.ccs format-1.ccs:Spec",
        "verify typed-1.cert typed-1.mcrl2",
        "verify guided-1.cert guided-1.mcrl2",
    ];
    assert_eq!(lines.map(|line| folder.munu(line).status), [0; 5]);
    folder.write(
        "format-1.snapshot",
        folder
            .read("format-1.snapshot")
            .replace("snapshot 1", "snapshot 2"),
    );
    folder.write(
        "check-1.cert",
        folder
            .read("check-1.cert")
            .replace("certificate\":1", "certificate\":2"),
    );
    for outcome in lines[..2].iter().map(|line| folder.munu(line)) {
        assert!(outcome.status == 2 && (outcome.stdout + &outcome.stderr).contains("of format 2"));
    }
}

fn as_people_save_it(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(unit)
            .collect()
    };
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text.as_bytes()).unwrap();
    vec![
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|c| c as u8).collect(),
        format!("\r\n{}\r\n", text.replace('\n', " \r\n\r\n")).into(),
        text.replace('\n', "\r").into(),
        packed.finish().unwrap(),
    ]
}

#[test]
fn every_format_reads_the_same_however_it_was_saved() {
    let folder = Folder::new();
    let cases = [
        (
            "m.aut",
            "des (0,2,2)\n(0,\"café\",1)\n(1,b,0)\n",
            "check m.aut -e '<café><b>tt'",
        ),
        (
            "m.fsm",
            "---\n---\n1 2 \"café\"\n",
            "check m.fsm -e '<café>tt'",
        ),
        (
            "m.graph",
            "# é\ns -café-> t\nt : prêt\n",
            "check m.graph -e '<café>prêt'",
        ),
        (
            "m.ccs",
            "* é\nP = café.Q;\nQ = 0;\nR = P;\n",
            "check m.ccs -e '<café>tt'",
        ),
        (
            "m.caal",
            "{\"ccs\":\n\"P = café.0;\"}\n",
            "check m.caal -e '<café>tt'",
        ),
        (
            "m.tck",
            "system:s\nevent:café\nprocess:P\nlocation:P:l{initial:}\nedge:P:l:l:café\n",
            "check m.tck -e '<café>tt'",
        ),
        (
            "f.hml",
            "# é\nassert A:\n<café>tt;\n",
            "check :café.0 f.hml",
        ),
        ("f.mcf", "% é\n<café>\ntrue\n", "check :café.0 f.mcf"),
        ("s.cwb", "* é\nagent P = café.0;\nsort P;\n", "run s.cwb"),
        (
            "s.munu",
            "# é\ncheck :café.0 -e '<café>tt'\n",
            "test s.munu --update",
        ),
        (
            "s.snapshot",
            "munu snapshot 1\n> check :café.0 -e '<café>tt'\nholds x\n",
            "test s.munu",
        ),
    ];
    for (name, text, line) in cases {
        for bytes in as_people_save_it(text) {
            let outcome = folder.write(name, &bytes).munu(line);
            assert_eq!(
                (outcome.status, outcome.stderr.as_str()),
                (0, ""),
                "{name} as {bytes:?}: {}",
                outcome.stdout
            );
        }
    }
}

#[test]
fn output_does_not_depend_on_the_number_of_threads() {
    let folder = Folder::new();
    let lines = [
        "convert models/scheduler.ccs --set N=12 -o s.aut",
        "reduce s.aut -o -",
        "reduce s.aut --by branching-bisim -o -",
        "check s.aut -e 'Inv([\"start(1)\"]Even(<\"start(12)\">ff))' --explain",
        "compare s.aut s.aut:9",
    ];
    let [one, four] = ["1", "4"].map(|threads| {
        let run = |line| {
            folder
                .run(
                    Command::new(MUNU)
                        .env("RAYON_NUM_THREADS", threads)
                        .args(shlex::split(line).unwrap()),
                    "",
                )
                .stdout
        };
        (lines.map(run), folder.read("s.aut"))
    });
    assert!(one == four && one.0.iter().all(|output| !output.is_empty()));
}

#[test]
fn colour_obeys_the_environment() {
    let has_colour = |settings: &[(&str, &str)]| {
        let output = Command::new(MUNU)
            .args(["check", ":0", "-e", "tt"])
            .env_clear()
            .envs(settings.iter().copied())
            .output()
            .unwrap();
        output.stdout.contains(&0x1B)
    };
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]) && !has_colour(&[]));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut command = Command::new(MUNU);
    command
        .args([
            "convert",
            "models/scheduler.ccs",
            "--set",
            "N=10",
            "-o",
            "-",
        ])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[cfg(unix)]
#[test]
fn ctrl_c_during_a_write_leaves_the_old_file_and_no_other() {
    let folder = Folder::new();
    let files = || std::fs::read_dir(folder.path()).unwrap().count();
    folder.write("s.graph", "old");
    let words = [
        "convert",
        "models/scheduler.ccs",
        "--set",
        "N=13",
        "-o",
        "s.graph",
    ];
    let mut child = Command::new(MUNU)
        .args(words)
        .current_dir(folder.path())
        .spawn()
        .unwrap();
    while files() < 3 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert_eq!(
        (
            child.wait().unwrap().code(),
            files(),
            folder.read("s.graph").as_str()
        ),
        (Some(130), 2, "old")
    );
}
