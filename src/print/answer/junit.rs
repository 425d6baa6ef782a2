//! The results of suites as JUnit XML, which CI services read.

use crate::base::escape_xml;
use crate::query::ask::Status;
use crate::query::ask::batch::{Case, SuiteResult};

pub(crate) fn junit(suites: &[SuiteResult]) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    for suite in suites {
        let name = escape_xml(&suite.name);
        let tests = suite.cases.len();
        let failures = count_with(Status::No, &suite.cases);
        let errors = count_with(Status::BadInput, &suite.cases);

        xml += &format!("  <testsuite name=\"{name}\" tests=\"{tests}\" ");
        xml += &format!("failures=\"{failures}\" errors=\"{errors}\">\n");
        for case in &suite.cases {
            let command = escape_xml(&case.command);
            xml += &format!("    <testcase classname=\"{name}\" name=\"{command}\">");
            xml += &complaint(case);
            xml += "</testcase>\n";
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn count_with(status: Status, cases: &[Case]) -> usize {
    cases.iter().filter(|case| case.status == status).count()
}

/// The element that says why a case did not pass, or nothing if it did.
fn complaint(case: &Case) -> String {
    let tag = match case.status {
        Status::Yes => return String::new(),
        Status::No => "failure",
        Status::BadInput | Status::Limit => "error",
    };
    let summary = escape_xml(case.message.lines().next().unwrap_or_default());
    format!(
        "<{tag} message=\"{summary}\">{}</{tag}>",
        escape_xml(&case.message)
    )
}
