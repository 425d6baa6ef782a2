//! What the reader says of faulty declarations.

use super::file::read;
use crate::base::Source;

const HEAD: &str = "\
system:s
event:a
event:b
clock:2:x
int:2:0:3:0:v
process:P
location:P:p{initial:}
";

/// The error for a file that ends in `line`.
fn refusal(line: &str) -> String {
    let source = Source::new("m.tck", format!("{HEAD}{line}"));
    match read(source, &mut Vec::new()) {
        Ok(_) => panic!("`{line}` is accepted"),
        Err(error) => error.to_string(),
    }
}

#[test]
fn faults_name_their_place() {
    let faults = [
        "edge:P:p:p:a{do: x[0]=x[1]}",
        "edge:P:p:p:a{provided: x[0]!=1}",
        "edge:P:p:pp:a",
        "location:P:q{urgent}",
        "clock:x",
    ];
    insta::assert_snapshot!(faults.map(refusal).join("\n\n"));
}
