//! One document of random pages, with settings of its own.

use super::judge;
use super::sketch::{Grain, HEIGHT, LANE_ROWS, LANES, Sketch, WIDTH};
use super::tones::{Screen, Tones};
use super::{maps, shapes, text};
use crate::gsos::w_dev::{AT_180_DPI, COLOUR, CONDENSED, LANDSCAPE, NO_STATUS_BOX, REDUCED};
use crate::gsos::{Argument, Job, Report, field, tool};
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

/// A picture of the application's own, which pages draw within theirs.
#[derive(Clone)]
struct Picture {
    handle: Argument,
    grain: Grain,
    log: Vec<String>,
}

struct Page {
    seed: u64,
    grains: Vec<Grain>,
    log: Vec<String>,
}

pub struct Batch {
    /// 320 or 640.
    pub mode: u16,
    pub job: Job,
    pages: Vec<Page>,
}

impl Batch {
    /// Its pages' seeds count on from `number` times [`PAGES_PER_BATCH`].
    pub fn new(number: u64) -> Self {
        let mode = [640, 320][number as usize % 2];
        let changes = SETTINGS[number as usize / 2 % SETTINGS.len()];
        let model = if changes & COLOUR == 0 {
            Model::II
        } else {
            Model::Color2400
        };
        let mut job = Job::new(&format!("batch-{number}")).on(if changes & AT_180_DPI == 0 {
            model
        } else {
            Model::I
        });
        job.limit = 600;
        job.choose(changes | NO_STATUS_BOX);
        job.note_record("record");
        set_colours(&mut job, number, mode);

        let seeds =
            Vec::from_iter((0..PAGES_PER_BATCH).map(|page| number * PAGES_PER_BATCH + page));
        let (before, screen) = (
            job.call_for(2, tool::GET_PORT, &[]),
            job.variable(&[0; PORT_BYTES]),
        );
        job.call(tool::HIDE_CURSOR, &[]);
        job.call(tool::OPEN_PORT, inputs![screen]);
        let pictures = Vec::from_iter(
            seeds
                .iter()
                .map(|&seed| record_picture(&mut job, seed, mode)),
        );
        let show = |(&seed, picture)| {
            job.call(tool::INIT_PORT, inputs![screen]);
            job.with_rect(tool::ERASE_RECT, [0, 0, HEIGHT, 2 * WIDTH]);
            let page = draw(&mut job, seed, mode, picture);
            job.cue(&Screen::lua(HEIGHT));
            page
        };
        let pages = seeds.iter().zip(&pictures).map(show).collect();
        job.call(tool::CLOSE_PORT, inputs![screen]);
        job.call(tool::SET_PORT, &[before.long()]);
        job.call(tool::SHOW_CURSOR, &[]);

        job.document(PAGES_PER_BATCH as i32, |job, page| {
            draw(
                job,
                seeds[page as usize - 1],
                mode,
                &pictures[page as usize - 1],
            );
        });
        for picture in pictures {
            job.call(tool::KILL_PICTURE, &[picture.handle]);
        }
        Self { mode, job, pages }
    }

    /// A complaint for each page that differs from its screen. Its two pictures are saved.
    pub fn judge(&self, report: &Report) -> Vec<String> {
        let record = report.record("record");
        let papers = report
            .pages()
            .iter()
            .map(|page| Tones::of_paper(page, &record));
        self.complaints(report, papers.collect(), record.changes() & COLOUR != 0)
    }

    /// The same for the next of these `pages`, each a file and a number in it.
    pub fn judge_pdf<'a>(
        &self,
        report: &Report,
        pages: &mut impl Iterator<Item = (&'a Pdf, usize)>,
    ) -> Vec<String> {
        let record = report.record("record");
        let papers = pages
            .take(self.pages.len())
            .map(|(pdf, page)| Tones::of_pdf(pdf, page, &record));
        self.complaints(report, papers.collect(), true)
    }

    fn complaints(&self, report: &Report, papers: Vec<Tones>, in_colour: bool) -> Vec<String> {
        let (record, screens) = (report.record("record"), report.notes("screen"));
        assert_eq!([papers.len(), screens.len()], [self.pages.len(); 2]);
        let mut complaints = Vec::new();
        for ((page, paper), screen) in self.pages.iter().zip(papers).zip(screens) {
            let screen = Screen::new(screen, self.mode, in_colour);
            if let Some(fault) = judge::compare(&screen, &paper, &page.grains) {
                let path = report.screenshot(&format!("seed-{}", page.seed));
                screen.tones().save_over(&paper, &path);
                let (seed, changes, log) =
                    (page.seed, record.changes() as u8, page.log.join("\n    "));
                complaints.push(format!(
                    "seed {seed}, {} mode, wDev changes {changes:02X}: {fault}\n  {}\n    {log}",
                    self.mode,
                    path.display()
                ));
            }
        }
        complaints
    }
}

/// The standard table, or any colours between black and white.
fn set_colours(job: &mut Job, number: u64, mode: u16) {
    if number % 5 == 4 {
        let (mut random, count) = (
            fastrand::Rng::with_seed(number),
            if mode == 640 { 4 } else { 16 },
        );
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

fn record_picture(job: &mut Job, seed: u64, mode: u16) -> Picture {
    let mut sketch = Sketch::new(job, !seed, mode);
    sketch.unclip();
    let frame = sketch.job.rect(sketch.lane);
    let handle = sketch
        .job
        .call_for(2, tool::OPEN_PICTURE, inputs![frame])
        .long();
    for _ in 0..2 {
        draw_anything(&mut sketch, true);
    }
    sketch.job.call(tool::CLOSE_PICTURE, &[]);
    Picture {
        handle,
        grain: sketch.grain,
        log: sketch.log,
    }
}

fn draw_anything(sketch: &mut Sketch, is_in_picture: bool) {
    sketch.clipped(|sketch| match sketch.random.u8(..6) {
        0..3 => shapes::draw(sketch),
        3 | 4 => text::draw(sketch, is_in_picture),
        _ => maps::draw(sketch),
    });
}

fn draw_picture(sketch: &mut Sketch, picture: &Picture) {
    let [top, left, ..] = sketch.lane;
    let (height, width) = sketch.pick(&[
        (LANE_ROWS, WIDTH),
        (LANE_ROWS, WIDTH),
        (20, 144),
        (LANE_ROWS, 2 * WIDTH),
    ]);
    sketch.note(
        picture.grain,
        format!("picture at {width} x {height}: {}", picture.log.join("; ")),
    );
    let frame = sketch.job.rect([top, left, top + height, left + width]);
    sketch
        .job
        .call(tool::DRAW_PICTURE, inputs![picture.handle, frame]);
}

fn draw(job: &mut Job, seed: u64, mode: u16, picture: &Picture) -> Page {
    let mut sketch = Sketch::new(job, seed, mode);
    sketch.unclip();
    let lane = |number| {
        sketch.in_lane(number, |sketch| match sketch.random.u8(..10) {
            _ if number == (seed % LANES as u64) as i32 => text::draw_characters(sketch, seed),
            0 => maps::draw_plainly(sketch),
            1 => text::draw_in_panes(sketch),
            2 => draw_picture(sketch, picture),
            count => (0..=count % 3).for_each(|_| draw_anything(sketch, false)),
        })
    };
    let grains = (0..LANES).map(lane).collect();
    Page {
        seed,
        grains,
        log: sketch.log,
    }
}
