//! Every alert that is in a built product, as AlertWindow lays it out in each screen mode.

use iigs_link::omf;
use iigs_tests::gsos::{Argument, Boot, Job, pages, tool};
use iigs_tests::{inputs, programs};
use regex::bytes::Regex;

/// TestPage asks this before it has started any other mode than 640.
const ONLY_IN_640: &str = "Print Page tries";

fn find_all(pattern: &str, bytes: &[u8]) -> Vec<String> {
    let found = Regex::new(pattern).unwrap();
    let text = |found: regex::bytes::Match| String::from_utf8_lossy(found.as_bytes()).into_owned();
    found.find_iter(bytes).map(text).collect()
}

/// Each script, with the longest things that `*0` can stand for in it.
fn alerts_of(package: &str) -> Vec<(String, String)> {
    let segments = omf::read_all(&programs::build(package).omf).unwrap();
    let file = segments.iter().map(|segment| &segment.bytes[..]);
    // A segment's last zeros are not stored.
    let file = Vec::from_iter(file.chain([&[][..]])).join(&0);
    let scripts = find_all(r"[1-9][0-6]/[\r -.0-~]+(/[ -.0-~]+)+\x00", &file);
    assert!(scripts.len() >= 4, "{package} has only {scripts:?}");
    let mut troubles = find_all(r"The [ -.0-~]+\.\x00", &file);
    troubles.sort_by_key(|trouble| usize::MAX - trouble.len());
    let subjects = |script: &str| match (package, script.contains("/*0/")) {
        ("testpage", true) => {
            let prose = String::from_iter(pages::prose(100).take(3));
            vec![format!("{}\r{}", &prose[..140], &prose[140..198])]
        }
        ("testpage", false) => vec!["$ABCD".into()],
        ("pdf", _) => vec!["The finished pages are in MEMORANDUM.FROM.HEAD.OFFICE.pdf.".into()],
        (_, true) => troubles[..3].to_vec(),
        (_, false) => vec!["Printer Port".into()],
    };
    let with_subjects = |script: &String| {
        let pair = |subject: String| (script.clone(), subject.trim_end_matches('\0').into());
        Vec::from_iter(subjects(script).into_iter().map(pair))
    };
    scripts.iter().flat_map(with_subjects).collect()
}

/// What is wrong with each.
fn faults(name: &str, mode: u16, alerts: &[(String, String)]) -> Vec<String> {
    let mut job = Job::new("alerts");
    job.limit = 400;
    for (number, (script, subject)) in alerts.iter().enumerate() {
        let message = script.split('/').nth(1).unwrap().replace("*0", subject);
        job.meanwhile(&format!(
            "user.forget() user.see('.') user.screenshot('{number}') check_alert({message:?}) iigs.type('\\n')"
        ));
        let subject = job.constant(format!("{subject}\0").as_bytes());
        let substitutions = job.variable(&[0; 4]);
        let script = job.constant(script.as_bytes());
        job.store(substitutions, Argument::Address(subject));
        job.call_for(1, tool::ALERT_WINDOW, inputs![0, substitutions, script]);
        job.wait();
    }
    let boot = Boot {
        lua: include_str!("alert_layout.lua"),
        ..Boot::default().in_mode(mode)
    };
    let [report] = boot.run(&format!("{name}-{mode}"), [job]);
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
    report.notes("faults").into_iter().map(text).collect()
}

#[test]
#[ignore = "needs Apple's files"]
fn every_alert_of_every_product_fits_in_both_modes() {
    let mut alerts = ["stylewriter", "pdf", "background", "testpage"]
        .map(alerts_of)
        .concat();
    for mode in [640, 320] {
        let faults = faults("alert-layout", mode, &alerts);
        assert_eq!(faults.len(), alerts.len());
        let misfits = faults.iter().zip(&alerts);
        let misfits = Vec::from_iter(misfits.filter(|(fault, _)| !fault.is_empty()));
        assert!(misfits.is_empty(), "in {mode} mode: {misfits:#?}");
        alerts.retain(|(script, _)| !script.contains(ONLY_IN_640));
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn text_under_the_buttons_and_buttons_that_overlap_are_noticed() {
    let alerts = [
        (
            "54/*0/^#0\0",
            "The StyleWriter does not answer. Check its cable and power, and Continue prints the page again.",
        ),
        ("44/*0/^#6/Later/Cancel Job\0", "Short."),
    ];
    let alerts = alerts.map(|(script, subject)| (script.into(), subject.into()));
    assert_eq!(faults("alert-misfits", 320, &alerts), ["text", "buttons"]);
}
