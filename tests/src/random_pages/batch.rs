//! One document of random pages, with settings of its own.

use super::judge::{self, Evidence};
use super::page::{self, Page};
use super::sketch::{HEIGHT, Spoiling, Version, WIDTH};
use super::tones::{Screen, Tones};
use crate::gsos::w_dev::{AT_180_DPI, COLOUR, CONDENSED, LANDSCAPE, NO_STATUS_BOX, REDUCED};
use crate::gsos::{Job, Report, field, tool};
use crate::inputs;
use crate::pdf::Pdf;
use virtual_printer::Model;

pub const PAGES_PER_BATCH: u64 = 4;
/// Each screen mode goes through these in turn.
const SETTINGS: [u16; 7] = [
    0,
    LANDSCAPE,
    COLOUR,
    AT_180_DPI,
    COLOUR | LANDSCAPE | CONDENSED,
    CONDENSED,
    REDUCED,
];
const PORT_BYTES: usize = 0xAA;
const SCREEN_TONES: u16 = 1;

/// A page, and the versions of it that are printed.
struct Trial {
    page: Page,
    versions: Vec<Version>,
}

/// What the judge made of one page.
pub struct Judgement {
    pub seed: u64,
    /// How it differs from its screen, and what was drawn.
    pub complaint: Option<String>,
    /// One for each spoilt version whose screen plainly shows that it is.
    pub verdicts: Vec<Verdict>,
}

/// What the judge made of a page with one drawing spoilt.
#[derive(Debug)]
pub struct Verdict {
    pub seed: u64,
    pub kind: &'static str,
    pub number: usize,
    pub how: Spoiling,
    pub was_noticed: bool,
}

/// What came out for one version: its tones, and its text if it is a PDF's.
pub struct Printed {
    tones: Tones,
    text: Option<String>,
}

pub struct Batch {
    /// 320 or 640.
    pub mode: u16,
    pub job: Job,
    trials: Vec<Trial>,
}

impl Batch {
    /// Its pages' seeds count on from `number` times [`PAGES_PER_BATCH`].
    pub fn new(number: u64) -> Self {
        let first = number * PAGES_PER_BATCH;
        Self::of_seeds(first..first + PAGES_PER_BATCH, false)
    }

    /// One page, which is also printed with each drawing dropped, moved and recoloured in turn.
    pub fn spoilt(seed: u64) -> Self {
        Self::of_seeds(seed..seed + 1, true)
    }

    fn of_seeds(seeds: std::ops::Range<u64>, is_spoilt: bool) -> Self {
        let number = seeds.start / PAGES_PER_BATCH;
        let mode = [640, 320][number as usize % 2];
        let changes = SETTINGS[number as usize / 2 % SETTINGS.len()];
        let model = if changes & COLOUR == 0 {
            Model::II
        } else {
            Model::Color2400
        };
        let mut job = Job::new(&format!("from-{}", seeds.start)).on(if changes & AT_180_DPI == 0 {
            model
        } else {
            Model::I
        });
        job.limit = 600;
        job.choose(changes | NO_STATUS_BOX);
        job.note_record("record");
        set_colours(&mut job, number, mode);

        let before = job.call_for(2, tool::GET_PORT, &[]);
        let screen = job.variable(&[0; PORT_BYTES]);
        job.call(tool::HIDE_CURSOR, &[]);
        job.call(tool::OPEN_PORT, inputs![screen]);
        let mut trials = Vec::new();
        let mut all_pictures = Vec::new();
        for seed in seeds {
            let spoilings = spoilings(seed);
            let flips = [0, recolouring(seed)];
            let pictures = Vec::from_iter(
                flips[..1 + usize::from(is_spoilt)]
                    .iter()
                    .map(|&bits| page::record_picture(&mut job, seed, mode, bits)),
            );
            let mut show = |version| {
                job.call(tool::INIT_PORT, inputs![screen]);
                job.with_rect(tool::ERASE_RECT, [0, 0, HEIGHT, 2 * WIDTH]);
                let page = page::draw(&mut job, seed, mode, &pictures, version);
                job.cue(&Screen::lua(HEIGHT));
                page
            };
            let page = show(Version::Whole);
            let mut versions = vec![Version::Whole];
            for (number, drawing) in page.drawings.iter().enumerate() {
                let lane = drawing.lane;
                show(Version::Without { number, lane });
                if is_spoilt {
                    versions.extend(spoilings.map(|how| Version::Spoilt { number, how }));
                }
            }
            versions[1..].iter().for_each(|&version| _ = show(version));
            trials.push(Trial { page, versions });
            all_pictures.push(pictures);
        }
        job.call(tool::CLOSE_PORT, inputs![screen]);
        job.call(tool::SET_PORT, &[before.long()]);
        job.call(tool::SHOW_CURSOR, &[]);

        let mut sheets = Vec::new();
        for (trial, pictures) in trials.iter().zip(&all_pictures) {
            let sheet = |&version| (trial.page.seed, pictures, version);
            sheets.extend(trial.versions.iter().map(sheet));
        }
        job.document(sheets.len() as i32, |job, number| {
            let (seed, pictures, version) = sheets[number as usize - 1];
            page::draw(job, seed, mode, pictures, version);
        });
        for picture in all_pictures.iter().flatten() {
            job.call(tool::KILL_PICTURE, &[picture.handle]);
        }
        Self { mode, job, trials }
    }

    /// What StyleWriter.RS made of it.
    pub fn on_paper(report: &Report) -> Vec<Printed> {
        let record = report.record("record");
        let printed = |page| Printed {
            tones: Tones::of_paper(page, &record),
            text: None,
        };
        report.pages().iter().map(printed).collect()
    }

    /// What PDF.RS did, which is the next of these `pages`, each a file and a number in it.
    pub fn in_pdf<'a>(
        &self,
        report: &Report,
        pages: &mut impl Iterator<Item = (&'a Pdf, usize)>,
    ) -> Vec<Printed> {
        let record = report.record("record");
        let printed = |(pdf, page): (&Pdf, usize)| Printed {
            tones: Tones::of_pdf(pdf, page, &record),
            text: Some(pdf.ask(&format!("pdftotext -raw -f {page} -l {page} FILE -"))),
        };
        let count = self.trials.iter().map(|trial| trial.versions.len()).sum();
        pages.take(count).map(printed).collect()
    }

    /// Pictures of what went wrong are saved in `folder`.
    pub fn judge(
        &self,
        screens: &[&[u8]],
        printed: &[Printed],
        folder: &std::path::Path,
    ) -> Vec<Judgement> {
        let in_colour = printed[0].text.is_some() || self.job.printer.model.is_colour();
        let dot_gain = match (printed[0].text.is_some(), in_colour) {
            (true, _) => 0.0,
            (false, true) => 0.5,
            (false, false) => 0.8,
        };
        let mut screens = screens
            .iter()
            .map(|bytes| Screen::new(bytes, self.mode, in_colour));
        let mut screen = || screens.next().expect("each version has been shown");
        let mut printed = printed.iter();
        let mut judgements = Vec::new();
        for Trial { page, versions } in &self.trials {
            let evidence = Evidence {
                page,
                screen: screen(),
                without: page.drawings.iter().map(|_| screen()).collect(),
                dot_gain,
            };
            let mut complaint = None;
            let mut verdicts = Vec::new();
            for &version in versions {
                let Printed { tones, text } =
                    printed.next().expect("each version has been printed");
                let fault = judge::compare(&evidence, tones, text.as_deref());
                let save = |name: String| {
                    let path = folder.join(format!("seed-{}{name}.png", page.seed));
                    evidence.screen.tones().save_over(tones, &path);
                    path.display().to_string()
                };
                match (version, fault) {
                    (Version::Spoilt { number, how }, fault) => {
                        if judge::differ_plainly(&evidence.screen, &screen()) {
                            fault.is_none().then(|| save(format!("-{number}-{how:?}")));
                            verdicts.push(Verdict {
                                seed: page.seed,
                                kind: page.drawings[number].kind,
                                number,
                                how,
                                was_noticed: fault.is_some(),
                            });
                        }
                    }
                    (_, Some(fault)) => {
                        complaint = Some(format!(
                            "seed {}, {} mode: {fault}\n  {}\n    {}",
                            page.seed,
                            self.mode,
                            save(String::new()),
                            page.log.join("\n    ")
                        ))
                    }
                    (_, None) => {}
                }
            }
            judgements.push(Judgement {
                seed: page.seed,
                complaint,
                verdicts,
            });
        }
        let left_over = [printed.count(), screens.count()];
        assert_eq!(left_over, [0; 2], "more pages or screens than were drawn");
        judgements
    }
}

fn spoilings(seed: u64) -> [Spoiling; 3] {
    let (across, down) = [(8, 0), (0, 4), (-8, 0), (0, -4)][seed as usize % 4];
    [
        Spoiling::Drop,
        Spoiling::Move(across, down),
        Spoiling::Recolour(recolouring(seed)),
    ]
}

/// Some of the low two bits, which are all that counts of a 640-mode text's colour.
fn recolouring(seed: u64) -> u8 {
    [15, 10, 13, 7, 14][seed as usize % 5]
}

/// The standard table, or any colours between black and white.
fn set_colours(job: &mut Job, number: u64, mode: u16) {
    if number % 5 == 4 {
        let mut random = fastrand::Rng::with_seed(number);
        let count = if mode == 640 { 4 } else { 16 };
        let colours = [(); 16].map(|()| random.u16(..0x1000));
        job.colour_table(std::array::from_fn(|index| match index % count {
            0 => 0x000,
            last if last == count - 1 => 0xFFF,
            _ => colours[index % (2 * count)],
        }));
        job.set(field::TONES, SCREEN_TONES);
    } else {
        let table = job.variable(&[0; 32]);
        job.call(tool::INIT_COLOR_TABLE, inputs![table]);
        job.call(tool::SET_COLOR_TABLE, inputs![0, table]);
    }
}
