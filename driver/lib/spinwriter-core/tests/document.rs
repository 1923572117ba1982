//! Each rule and worked example of the original driver's documentation, on a model of the printer.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use spinwriter_core::*;

/// A strike's place: 48ths of an inch down, then 120ths across.
type Strike = (i32, i32, char);

/// The printer. It refuses any code that the driver has no business sending.
#[derive(Default)]
struct Paper {
    wire: Vec<u8>,
    strikes: Vec<Strike>,
    y: i32,
    x: i32,
    backward: bool,
    travel: i32,
}

impl Paper {
    fn new(wire: Vec<u8>) -> Self {
        let mut paper = Self::default();
        let mut pitch = None;
        let mut spacing = None;
        let mut bytes = wire.iter().copied();
        while let Some(byte) = bytes.next() {
            let from = paper.x;
            match byte {
                0x1B => match bytes.next().unwrap() {
                    b'>' => paper.backward = false,
                    b'<' => paper.backward = true,
                    b'9' => paper.y -= spacing.unwrap(),
                    b']' => match i32::from(bytes.next().unwrap()) {
                        n @ 0x40..=0x4F => pitch = Some(n - 0x40),
                        n @ 0x50..=0x5F => spacing = Some(n - 0x4F),
                        n => panic!("ESC ] {n:#x}"),
                    },
                    other => panic!("ESC {other:#x}"),
                },
                b'\r' => paper.x = 0,
                b'\n' => paper.y += spacing.unwrap(),
                0x0C => paper.y += 528 - paper.y.rem_euclid(528),
                0x07 | 0x0E | 0x0F => {}
                b' '..=b'~' => {
                    if byte != b' ' {
                        paper.strikes.push((paper.y, paper.x, byte.into()));
                    }
                    paper.x += pitch.unwrap() * if paper.backward { -1 } else { 1 };
                    assert!((0..=1584).contains(&paper.x), "the carriage hit a stop");
                }
                other => panic!("{other:#x}"),
            }
            paper.travel += (paper.x - from).abs();
        }
        Self { wire, ..paper }
    }

    fn sorted(&self) -> Vec<Strike> {
        let mut strikes = self.strikes.clone();
        strikes.sort();
        strikes
    }

    /// The white between the words of a line, in 120ths of an inch.
    fn gaps(&self, pitch: i32) -> Vec<i32> {
        let gaps = self
            .sorted()
            .windows(2)
            .map(|w| w[1].1 - w[0].1 - pitch)
            .collect::<Vec<_>>();
        gaps.into_iter().filter(|&gap| gap > 0).collect()
    }

    /// The characters in the order that they were struck.
    fn order(&self) -> String {
        self.strikes.iter().map(|strike| strike.2).collect()
    }

    fn count(&self, byte: u8) -> usize {
        self.wire.iter().filter(|&&sent| sent == byte).count()
    }
}

struct Job {
    driver: Box<Spinwriter>,
    wire: Vec<u8>,
}

impl Job {
    fn new(settings: Settings) -> Self {
        let mut driver = Box::new(Spinwriter::new());
        driver.start(settings);
        Self {
            driver,
            wire: vec![],
        }
    }

    fn run(&mut self) {
        self.run_to(usize::MAX);
    }

    /// Stops early once `length` bytes have been sent.
    fn run_to(&mut self, length: usize) {
        for _ in 0..10_000_000 {
            match self.driver.step() {
                Step::Send(_) if self.wire.len() == length => return,
                Step::Send(byte) => {
                    self.wire.push(byte);
                    self.driver.mark_sent();
                }
                Step::Working => {}
                Step::Idle => return,
            }
        }
        panic!("the driver never became idle");
    }

    fn write(mut self, text: impl AsRef<[u8]>) -> Self {
        let mut text = text.as_ref();
        while !text.is_empty() {
            let fill = |room: &mut [u8]| room.copy_from_slice(&text[..room.len()]);
            match self.driver.queue.write(text.len(), fill) {
                0 => self.run(),
                taken => text = &text[taken..],
            }
        }
        self
    }

    fn command(mut self, command: Command) -> Self {
        while !self.driver.queue.command(command) {
            self.run();
        }
        self
    }

    fn close(self) -> Paper {
        let mut job = self.command(Command::Finish);
        job.run();
        Paper::new(job.wire)
    }
}

const PLAIN: Settings = Settings::DEFAULT;
const STANDARD: Settings = Settings {
    options: Options::empty(),
    ..PLAIN
};
const WORDS: Settings = Settings {
    mode: Mode::WordProcessing,
    ..STANDARD
};
const PLAIN_WORDS: Settings = Settings {
    mode: Mode::WordProcessing,
    ..PLAIN
};

fn print(settings: Settings, text: impl AsRef<[u8]>) -> Paper {
    Job::new(settings).write(text).close()
}

/// Where a typewriter would put `text`, at 10 characters and 6 lines to the inch.
fn typed(text: &str) -> Vec<Strike> {
    let lines = (0..).zip(text.split('\n'));
    let cells = lines.flat_map(|(y, line)| {
        (0..)
            .zip(line.chars())
            .map(move |(x, c)| (y * 8, x * 12, c))
    });
    cells.filter(|strike| strike.2 != ' ').collect()
}

#[test]
fn six_spaces_in_four_gaps_at_a_pitch_of_ten_are_fifteen_each() {
    let paper = print(Settings { pitch: 10, ..WORDS }, "This  is a  test line.\r");
    assert_eq!(paper.gaps(10), [15; 4]);
    assert_eq!(
        paper.sorted().last(),
        Some(&(0, 210, '.')),
        "the line keeps its length"
    );
    let first_gap = b"This \x1b]E \x1b]Jis";
    assert!(
        paper
            .wire
            .windows(first_gap.len())
            .any(|sent| sent == first_gap)
    );
}

#[test]
fn five_spaces_in_two_gaps_at_a_pitch_of_nine_are_23_and_22() {
    let paper = print(Settings { pitch: 9, ..WORDS }, "That   is  false.\r");
    assert_eq!(paper.gaps(9), [23, 22]);
}

#[test]
fn a_gap_can_be_one_and_a_third_blanks() {
    assert_eq!(print(WORDS, "This is  a test.\r").gaps(12), [16; 3]);
}

#[test]
fn blanks_outside_the_words_are_not_averaged() {
    let paper = print(WORDS, "   a b   c     \r");
    assert_eq!(paper.sorted(), [(0, 36, 'a'), (0, 72, 'b'), (0, 108, 'c')]);
}

#[test]
fn each_tilde_example_keeps_two_blanks_after_the_period() {
    for line in [
        "This is a line. ~This too.\r",
        "This is a line.~~This too.\r",
        "This is a line.~ This too.\r",
        "This~is~a~line.~~This~too.\r",
    ] {
        assert_eq!(
            print(WORDS, line).sorted(),
            typed("This is a line.  This too."),
            "{line}"
        );
    }
    let averaged = print(WORDS, "This is a line.  This too.\r");
    assert_eq!(averaged.gaps(12), [15, 15, 14, 14, 14]);
}

#[test]
fn carets_put_boldface_in_register_on_an_averaged_line() {
    let text = b"A) ~This  is a paragraph which  extends for many lines    etc\xFF\r\
                 ^^ ~^^^^  ^^ ^ paragraph ^^^^^  ^^^^^^^ ^^^ ^^^^ ^^^^^    ^^^\r";
    let paper = print(WORDS, text);
    assert!(
        paper.order().ends_with("linesetchpargarap"),
        "the second pass is backward"
    );
    let (first, second) = paper.strikes.split_at(paper.strikes.len() - 9);
    assert!(second.iter().all(|strike| first.contains(strike)));
    assert!(
        second.iter().all(|strike| strike.1 % 12 != 0),
        "the line was averaged"
    );
}

#[test]
fn a_line_that_ends_in_01_is_not_averaged() {
    assert_eq!(
        print(WORDS, "a b   c\x01\ra b   c\r").sorted(),
        typed("a b   c\na  b  c")
    );
    assert_eq!(
        print(WORDS, b"a~b   c\x01\xFF\r").sorted(),
        typed("a b   c")
    );
}

#[test]
fn unknown_controls_are_question_marks_only_for_the_word_processor() {
    assert_eq!(
        print(WORDS, "a\x01b\x02\x1b\x08\t\x7f\r").sorted(),
        typed("a?b?????")
    );
    assert_eq!(print(STANDARD, "a\x01b\x02\t\x7f\r").sorted(), typed("ab"));
}

#[test]
fn the_word_processor_feeds_on_cr_and_ignores_lf() {
    assert_eq!(print(WORDS, "a\nb\r\nc\r").sorted(), typed("ab\nc"));
    assert_eq!(print(WORDS, b"a\xFF\r b\rc\r").sorted(), typed("ab\nc"));
}

#[test]
fn standard_mode_takes_cr_and_lf_as_they_come() {
    assert_eq!(
        print(STANDARD, "a\r b\nc\r\nd").sorted(),
        typed("ab\n  c\nd")
    );
    assert_eq!(
        print(STANDARD, b"a\xFF\r\n b\r\nc").sorted(),
        typed("ab\nc")
    );
    assert_eq!(
        print(STANDARD, "~^  a   b c").sorted(),
        typed("~^  a   b c")
    );
}

#[test]
fn the_word_processor_makes_form_feeds_of_line_feeds_and_skips_them_at_the_top() {
    let paper = print(WORDS, "\x0ca\r\x0c\x0cb\x0cc");
    assert_eq!(paper.sorted(), [(0, 0, 'a'), (528, 0, 'b'), (1056, 0, 'c')]);
    assert_eq!(paper.count(0x0C), 0);
    let full_page = "a\r".repeat(66) + "\x0cb";
    assert_eq!(print(WORDS, full_page).sorted()[66], (528, 0, 'b'));
}

#[test]
fn a_form_feed_finds_the_top_at_any_line_spacing() {
    let paper = print(
        Settings {
            spacing: 7,
            ..WORDS
        },
        "a\r\x0cb\rc",
    );
    assert_eq!(paper.sorted(), [(0, 0, 'a'), (528, 0, 'b'), (535, 0, 'c')]);
}

#[test]
fn the_place_on_the_page_outlasts_a_job_until_it_is_set() {
    let mut job = Job::new(WORDS).write("a\r");
    job.run();
    job.driver.start(WORDS);
    let paper = job
        .write("\x0cb\r")
        .command(Command::TopOfForm)
        .command(Command::Eject)
        .write("c")
        .close();
    assert_eq!(paper.sorted(), [(0, 0, 'a'), (528, 0, 'b'), (536, 0, 'c')]);
}

#[test]
fn a_reset_at_any_byte_leaves_no_sequence_half_sent() {
    for length in 0..40 {
        let mut job = Job::new(WORDS).write("a  b c\rd  e f\r");
        job.run_to(length);
        job.driver.start(WORDS);
        let paper = job.write("z").close();
        assert!(
            matches!(paper.strikes.last(), Some((_, 0, 'z'))),
            "after {length} bytes"
        );
    }
}

#[test]
fn standard_mode_sends_every_form_feed() {
    let paper = print(STANDARD, "\x0ca\x0c\x0cb");
    assert_eq!(paper.count(0x0C), 3);
    assert_eq!(paper.sorted(), [(528, 0, 'a'), (1584, 0, 'b')]);
}

#[test]
fn commands_act_at_their_place_in_the_text() {
    let job = Job::new(WORDS)
        .write("ab\r")
        .command(Command::Pitch(8))
        .command(Command::Spacing(16));
    let job = job
        .write("cd\re")
        .command(Command::Mode(Mode::Standard))
        .command(Command::Alarm);
    let paper = job.write("~").close();
    let strikes = [
        (0, 0, 'a'),
        (0, 12, 'b'),
        (8, 0, 'c'),
        (8, 8, 'd'),
        (24, 0, 'e'),
        (24, 8, '~'),
    ];
    assert_eq!(paper.sorted(), strikes);
    assert_eq!(paper.count(0x07), 1);
}

#[test]
fn the_limits_are_8_to_the_inch_and_a_spacing_of_16() {
    assert_eq!(
        [8, 11, 13].map(Settings::pitch_for),
        [Ok(15), Ok(10), Ok(9)]
    );
    assert_eq!([0, 7, 121].map(Settings::pitch_for), [Err(BadParameter); 3]);
    assert_eq!(
        [0, 16, 0x10C].map(Settings::legal_pitch),
        [Err(BadParameter); 3]
    );
    assert_eq!([1, 16].map(Settings::legal_spacing), [Ok(1), Ok(16)]);
    assert_eq!([0, 17].map(Settings::legal_spacing), [Err(BadParameter); 2]);
}

#[test]
fn settings_are_checked() {
    let bytes = [0, 3, 12, 8, 0xC0, 0x03, 0x10, 0x02];
    assert_eq!(PLAIN.to_bytes(), bytes);
    assert_eq!(Settings::from_bytes(&bytes), Ok(PLAIN));
    assert_eq!(Settings::from_bytes(&bytes[1..]), Err(BadParameter));
    for (at, value) in [(0, 2), (1, 4), (2, 16), (3, 0), (5, 7), (7, 10)] {
        let mut bad = bytes;
        bad[at] = value;
        assert_eq!(Settings::from_bytes(&bad), Err(BadParameter), "byte {at}");
    }
}

#[test]
fn standard_mode_follows_the_printers_own_codes() {
    let paper = print(
        STANDARD,
        "x\x1b]S\x1b92\n\x1b]Jyz\x08_\x1bPA\x1b<\x1b=\x0ea\x0f\x07\x1b]z",
    );
    let strikes = [
        (-4, 12, '2'),
        (0, 0, 'x'),
        (0, 24, 'y'),
        (0, 34, '_'),
        (0, 34, 'z'),
        (0, 44, 'a'),
    ];
    assert_eq!(paper.sorted(), strikes);
    assert!(paper.wire.windows(3).any(|sent| sent == b"\x0ea\x0f"));
    assert_eq!(
        paper.count(0x07),
        2,
        "one was sent, and one is for the illegal spacing"
    );
}

#[test]
fn vertical_tabs_become_line_feeds() {
    let paper = print(STANDARD, "a\x1bZCb\x1bXBc\x1bZ@d");
    assert_eq!(paper.sorted(), typed("a\n  cd\n\n b"));
}

#[test]
fn each_line_starts_at_its_nearer_end() {
    assert_eq!(print(PLAIN, "abcd\refgh\rijkl\r").order(), "abcdhgfeijkl");
    let long = "This is a test line to explain the point in greater detail.";
    let paper = print(PLAIN, format!("This is a test.\r{long}\r"));
    assert_eq!(
        paper.order(),
        format!("Thisisatest.{}", long.replace(' ', ""))
    );
}

#[test]
fn a_full_page_costs_little_more_travel_than_its_text() {
    let paper = print(PLAIN, ("x".repeat(80) + "\r").repeat(66));
    assert!(paper.travel <= 66 * 82 * 12, "{}", paper.travel);
    assert_eq!((paper.x, paper.y, paper.backward), (0, 528, false));
}

#[test]
fn plain_files_print_by_default() {
    let expected = typed("one\n\ntwo     three\nfour");
    for settings in [PLAIN, PLAIN_WORDS] {
        for end in ["\r", "\n", "\r\n"] {
            for high in [0, 0x80] {
                let text = ["one", "", "two\tthree", "four"].join(end);
                let paper = print(
                    settings,
                    text.bytes().map(|byte| byte | high).collect::<Vec<_>>(),
                );
                assert_eq!(paper.sorted(), expected, "{text:?}");
                assert_eq!(paper.y, 32, "the last line is ended");
            }
        }
    }
}

#[test]
fn a_lone_cr_overprints_once_the_job_has_sent_a_pair() {
    assert_eq!(print(PLAIN, "a\r\nb\r c\r\n").sorted(), typed("a\nbc"));
}

#[test]
fn long_lines_wrap_and_a_full_one_does_not() {
    let full = "x".repeat(80);
    let paper = print(PLAIN, format!("{full}\r{full}yz\r{full}   \rend"));
    assert_eq!(
        paper.sorted(),
        typed(&format!("{full}\n{full}\nyz\n{full}\nend"))
    );
}

#[test]
fn the_queue_fills_and_wraps_without_losing_anything() {
    let mut driver = Spinwriter::new();
    assert_eq!(driver.queue.write(usize::MAX, |_| {}), QUEUE_BYTES);
    assert_eq!(driver.queue.write(1, |_| {}), 0);
    assert_eq!(
        (0..100)
            .filter(|_| driver.queue.command(Command::Alarm))
            .count(),
        COMMAND_SLOTS
    );

    let text: String = (0..14_000).map(|n| format!("{n}\n")).collect();
    assert!(text.len() > 0x10000);
    assert_eq!(print(PLAIN, &text).sorted(), typed(&text));
}

/// Space averaging as the document tells it: deal the increments out to the gaps one at a time.
fn dealt_out(line: &str, pitch: i32) -> Vec<(i32, char)> {
    let is_blank = |c| c == ' ' || c == '~';
    let mut x = pitch * (line.len() - line.trim_start_matches(is_blank).len()) as i32;
    let body = line.trim_matches(is_blank);
    let blanks = body.chars().filter(|&c| is_blank(c)).count();
    let mut cells: Vec<char> = body.chars().collect();
    cells.dedup_by(|a, b| *a == ' ' && *b == ' ');
    let mut gaps = vec![0; cells.iter().filter(|&&c| is_blank(c)).count()];
    for increment in 0..blanks * pitch as usize {
        let gap = increment % gaps.len();
        gaps[gap] += 1;
    }
    let mut gaps = gaps.into_iter();
    let mut strikes = vec![];
    for cell in cells {
        if !is_blank(cell) && cell != '^' {
            strikes.push((x, cell));
        }
        x += if is_blank(cell) {
            gaps.next().unwrap()
        } else {
            pitch
        };
    }
    strikes
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(5510),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn lines_land_as_the_document_says_in_either_direction(
        lines in prop::collection::vec("[ab   ~^]{0,60}", 1..8),
        pitch in 1..=15u8,
    ) {
        let paper = print(Settings { pitch, ..WORDS }, lines.join("\r"));
        let expected: Vec<Strike> = (0..).zip(&lines).flat_map(|(y, line)| {
            dealt_out(line, pitch.into()).into_iter().map(move |(x, c)| (y * 8, x, c))
        }).collect();
        prop_assert_eq!(paper.sorted(), expected);
    }

    #[test]
    fn any_input_gives_legal_codes_and_ends_at_rest(
        settings in prop::sample::select(vec![PLAIN, STANDARD, WORDS, PLAIN_WORDS]),
        line_width in prop_oneof![Just(15), Just(1584), 15..1584u16],
        parts in prop::collection::vec((prop::collection::vec(any::<u8>(), 0..400), 1..=15u8), 1..4),
    ) {
        let mut job = Job::new(Settings { line_width, ..settings });
        for (bytes, pitch) in parts {
            job = job.write(bytes).command(Command::Pitch(pitch));
        }
        let paper = job.close();
        prop_assert_eq!((paper.x, paper.backward), (0, false));
        prop_assert!(paper.strikes.iter().all(|strike| strike.1 < line_width.into()));
    }
}

#[test]
fn mac_roman_and_utf8_print_as_the_nearest_letters_and_never_as_codes() {
    for settings in [PLAIN, PLAIN_WORDS] {
        let texts = [
            &b"\xD2caf\x8E\xD3 gar\x8Don \x9B\xF6\xF7\r"[..],
            "\u{FEFF}“café” garçon õˆ˜\n".as_bytes(),
        ];
        for text in texts {
            assert_eq!(print(settings, text).sorted(), typed("\"cafe\" garcon o^~"));
        }
    }
    let flushed = Job::new(PLAIN).write(b"caf\xC3").command(Command::Flush);
    assert_eq!(flushed.write(b"\xA9").close().sorted(), typed("cafe"));
    let forced = Settings {
        options: PLAIN.options | Options::HIGH_ASCII,
        ..PLAIN
    };
    assert_eq!(print(forced, "café").sorted(), typed("cafC)"));
}
