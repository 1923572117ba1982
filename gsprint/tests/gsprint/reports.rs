//! `gsprint decode` on Check Printer's reports. TestPage saved those in `reports/`, in MAME.

use crate::command::Scratch;

const ASLEEP: &str = include_str!("reports/2500-asleep.txt");

fn with(report: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("Report.1", report);
    scratch
}

fn decoded(report: impl AsRef<[u8]>) -> String {
    with(report).succeed("decode Report.1").stdout
}

/// A II's report, from its reset on.
fn of_a_ii(lines: &str) -> String {
    format!(
        "StyleWriter report 1\r0.00 > !I\r2.00 > ?\r2.00 < 53 57 0D\r{}\rEnd\r",
        lines.replace("; ", "\r")
    )
}

#[test]
fn each_kind_of_departure_is_listed_once_with_its_line_and_time() {
    let text = decoded(ASLEEP);
    assert!(text.starts_with("Machine: ROM 3"), "{text}");
    let (_, list) = text
        .split_once("depart from the virtual Color StyleWriter 2500:\n")
        .unwrap();
    let [asleep, alarm] = Vec::from_iter(list.lines())[..] else {
        panic!("{list}");
    };
    assert!(text.contains("the reply to !2 below is normal"));
    assert!(!decoded(of_a_ii("3.00 > !2; 3.00 < 04")).contains("normal"));
    assert_eq!(asleep, "  line 11, at 0.00 s: !B got no reply, not $80");
    assert!(
        alarm.starts_with("  line 17, at 4.00 s: !2 got $80, not $00 (and "),
        "{alarm}"
    );
}

#[test]
fn an_owners_remark_that_starts_like_the_last_line_hides_nothing() {
    let (title, rest) = ASLEEP.split_once('\r').unwrap();
    let text = decoded(format!("{title}\rEnded with a blinking light\r{rest}"));
    assert!(
        text.contains("Ended with a blinking light") && text.contains("!B got no reply"),
        "{text}"
    );
}

#[test]
fn a_printer_that_takes_time_over_its_rows_does_not_depart() {
    let printing = "3.00 > nuA; 3.00 > R 0,0,2879,255; 3.00 > G 900; 3.20 > !B; 3.20 < F4; 3.20 > !1; 3.20 < 01; \
        4.00 > !B; 4.00 < F8; 4.00 > $0C; 4.10 > !1";
    assert!(decoded(of_a_ii(&format!("{printing}; 4.10 < 08"))).contains("All 10 commands"));
    assert!(decoded(of_a_ii(&format!("{printing}; 4.10 < 09"))).contains("!1 got $09, not $08"));
}

#[test]
fn another_model_can_be_named_and_silence_and_a_cut_file_are_pointed_out() {
    let text = with(of_a_ii("3.00 > !p"))
        .succeed("decode Report.1 --model 1200")
        .stdout;
    assert!(
        text.contains("? got $53 $57 $0D, not $53 $57 $33 $0D") && text.contains("!p is refused"),
        "{text}"
    );
    assert!(
        decoded(include_str!("reports/no-printer.txt"))
            .contains("None of the 9 commands was answered")
    );
    assert!(decoded(ASLEEP.trim_end().trim_end_matches("End")).contains("cut short"));
}

#[test]
fn it_reads_the_same_however_it_was_copied_off_the_iigs() {
    let wide = ASLEEP.encode_utf16().flat_map(u16::to_le_bytes);
    for variant in [
        ASLEEP.replace('\r', "\n").into_bytes(),
        format!("\u{FEFF}{}", ASLEEP.replace('\r', " \r\n")).into_bytes(),
        [0xFF, 0xFE].into_iter().chain(wide).collect(),
        ASLEEP.bytes().map(|byte| byte | 0x80).collect(),
    ] {
        assert_eq!(decoded(variant), decoded(ASLEEP));
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    with(of_a_ii("3.00 < 5G")).fail("decode Report.1", 1, "line 5");
    with(of_a_ii("3.00")).fail("decode Report.1", 1, "line 5");
    with("StyleWriter report 3\r").fail("decode Report.1", 1, "format 3");
    with(ASLEEP).fail("decode Report.1 -o out.pdf", 1, "holds no page");
}

#[test]
fn each_way_of_a_report_is_compared_by_itself() {
    let text = decoded(include_str!("reports/ii-stopped.txt"));
    let (usual, cautious) = text.split_once("Trial: Cautious way: printed\n").unwrap();
    assert!(
        usual.contains("Trial: Usual way: stopped\n") && usual.contains("!2 got $80, not $00"),
        "{usual}"
    );
    assert!(
        cautious.contains("were answered as the virtual StyleWriter II answers"),
        "{cautious}"
    );
}
