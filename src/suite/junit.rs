//! The results of suites as JUnit XML, which CI services read.

use super::regression::Suite;
use crate::base::escape_xml;
use crate::command::Status;

pub(super) fn junit(suites: &[Suite]) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    for Suite { name, cases, .. } in suites {
        let (name, counted) = (escape_xml(name), |status| {
            cases.iter().filter(|case| case.status == status).count()
        });
        let (tests, failures, errors) =
            (cases.len(), counted(Status::No), counted(Status::BadInput));
        xml += &format!(
            "  <testsuite name=\"{name}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\">\n"
        );
        for case in cases {
            xml += &format!(
                "    <testcase classname=\"{name}\" name=\"{}\">",
                escape_xml(&case.command)
            );
            if case.status != Status::Yes {
                let (tag, summary) = (
                    if case.status == Status::No {
                        "failure"
                    } else {
                        "error"
                    },
                    case.message.lines().next().unwrap_or_default(),
                );
                xml += &format!(
                    "<{tag} message=\"{}\">{}</{tag}>",
                    escape_xml(summary),
                    escape_xml(&case.message)
                );
            }
            xml += "</testcase>\n";
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}
