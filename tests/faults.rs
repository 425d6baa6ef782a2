//! What munu does when the machine or the user cuts it short.

#![cfg(all(feature = "cli", target_os = "linux"))]

mod common;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use common::{Folder, MUNU};

/// A shell that runs `script`, in which `$0` is munu.
fn shell(script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script, MUNU]);
    command
}

fn file_count(folder: &Folder) -> usize {
    std::fs::read_dir(folder.path()).unwrap().count()
}

/// Starts a long write after `setup`, and sends `signal` once its temporary file is there.
fn signal_during_a_write(folder: &Folder, setup: &str, signal: &str) -> Child {
    let before = file_count(folder);
    let script = format!("{setup} exec \"$0\" convert models/scheduler.ccs --set N=12 -o s.graph");
    let mut child = shell(&script)
        .current_dir(folder.path())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    while file_count(folder) == before && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    shell(&format!("kill -{signal} {}", child.id()))
        .status()
        .unwrap();
    child
}

#[test]
fn termination_leaves_no_temporary_file() {
    let folder = Folder::new();
    let status = signal_during_a_write(&folder, "", "TERM").wait().unwrap();
    assert_eq!((status.signal(), file_count(&folder)), (Some(15), 1));
}

#[test]
fn a_hangup_that_is_ignored_stays_ignored() {
    let folder = Folder::new();
    let status = signal_during_a_write(&folder, "trap '' HUP;", "HUP")
        .wait()
        .unwrap();
    assert_eq!((status.code(), file_count(&folder)), (Some(0), 2));
}

#[test]
fn a_fifo_closed_early_is_an_error() {
    let script = "mkfifo f.aut; head -c 10 f.aut > /dev/null & \
                  \"$0\" convert models/scheduler.ccs --set N=10 -o f.aut";
    let outcome = Folder::new().run(&mut shell(script), "");
    assert_eq!(outcome.status, 2);
    assert!(
        outcome.stderr.contains("its reader closed it"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn running_out_of_memory_is_reported_in_json() {
    let folder = Folder::new();
    let script = "ulimit -d 30000; exec \"$0\" info models/scheduler.ccs --set N=18 --engine explicit --json";
    let outcome = folder.run(&mut shell(script), "");
    assert_eq!(outcome.status, 3);
    assert!(
        outcome
            .stdout
            .starts_with(r#"{"error":{"message":"out of memory"#),
        "{}",
        outcome.stdout
    );
}

#[test]
fn work_goes_on_when_no_thread_can_start() {
    let mut command = Command::new(MUNU);
    command.args([
        "reduce",
        "models/scheduler.ccs",
        "--set",
        "N=10",
        "-o",
        "s.aut",
    ]);
    // No system grants a stack of this size.
    command.env("RUST_MIN_STACK", (1u64 << 60).to_string());
    let outcome = Folder::new().run(&mut command, "");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
}

#[cfg(feature = "web")]
#[test]
fn the_server_outlives_a_lack_of_file_descriptors() {
    let mut server = shell("ulimit -n 20; exec \"$0\" serve --port 0")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut greeting = String::new();
    BufReader::new(server.stdout.take().unwrap())
        .read_line(&mut greeting)
        .unwrap();
    let address = greeting.split('/').nth(2).unwrap();

    let crowd: Vec<_> = (0..40).map(|_| TcpStream::connect(address)).collect();
    std::thread::sleep(Duration::from_millis(300));
    drop(crowd);

    let mut reply = String::new();
    if let Ok(mut stream) = TcpStream::connect(address) {
        _ = write!(
            stream,
            "GET / HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n\r\n"
        );
        _ = stream.read_to_string(&mut reply);
    }
    _ = server.kill();
    server.wait().unwrap();
    assert!(reply.starts_with("HTTP/1.1 200"), "{reply}");
}
