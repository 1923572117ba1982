//! Text from outline files, with none of Apple's large fonts. `outlines/tests` judges the letters' shapes.

use crate::samples::TIMES_12;
use iigs_emulator::{File, Rom, Start};
use iigs_tests::gsos::applications::TEACH_PRINTS;
use iigs_tests::gsos::family::{GENEVA, HELVETICA, TIMES};
use iigs_tests::gsos::style::{BOLD, ITALIC, OUTLINE, PLAIN, SHADOW, UNDERLINE};
use iigs_tests::gsos::w_dev::{AT_180_DPI, CONDENSED, LANDSCAPE, REDUCED};
use iigs_tests::gsos::{Boot, Driver, Font, Job, ink, pages, tool};
use iigs_tests::inputs;
use virtual_printer::{Bounds, Ink, Model, Page};

fn boot(driver: Driver) -> Boot {
    Boot {
        large_fonts: false,
        ..Boot::with(driver)
    }
}

fn dejavu_as_geneva() -> Vec<(String, File)> {
    let faces = iigs_outlines::convert(dejavu::sans::regular()).unwrap();
    vec![faces[0].file(b"Geneva")]
}

fn lines(page: &Page) -> Vec<Bounds> {
    let rows = ink::row_runs(page, ink::whole(page)).into_iter();
    let bounds = |rows: std::ops::Range<usize>| {
        let top = rows.start;
        let bottom = rows.end;
        ink::bounds_in(
            page,
            Bounds {
                top,
                bottom,
                ..ink::whole(page)
            },
        )
    };
    rows.filter_map(bounds).collect()
}

#[test]
#[ignore = "needs Apple's files"]
fn teach_prints_a_newsletter_in_all_twelve_faces() {
    let session = format!(
        r#"local PR_OPEN_DOC, TASK_MASTER = 0x0E13, 0x1D0E
        user.see("untitled")
        for _, family in ipairs {{ "Times", "Helvetica", "Courier" }} do
            user.choose("^ *Font", family)
            user.choose("^ *Size", "^20")
            for _, style in ipairs {{ "b", "i", "b", "i" }} do
                iigs.type("Staff news\n") iigs.sleep(0.5) iigs.command(style) iigs.sleep(0.5)
            end
        end
        user.choose("^ *File", "Page Setup") user.see("Cancel") iigs.type("h\n")
        user.await_tool(TASK_MASTER) user.forget()
        iigs.command("p") user.see("Copies") {TEACH_PRINTS}"#
    );
    let mut job = Job::new("newsletter").on(Model::II);
    job.limit = 300;
    let report = boot(Driver::Ours).operate(Start::Teach, job, &session);

    let page = &report.pages()[0];
    let lines = lines(page);
    assert_eq!(lines.len(), 12);
    let ink = |line: &Bounds| {
        ink::dots_in(*line)
            .filter(|&(x, y)| page.is_inked(x, y))
            .count()
    };
    // Each family's are plain, bold, bold italic and italic.
    for faces in lines.chunks(4) {
        let [plain, bold, bold_italic, italic] = [0, 1, 2, 3].map(|style| ink(&faces[style]));
        assert!(
            plain.max(italic) * 5 < bold.min(bold_italic) * 4,
            "{faces:?}"
        );
    }
    // A true italic f goes below the line, and a slanted one would not.
    let heights = Vec::from_iter(lines.iter().map(|line| line.bottom - line.top));
    assert!(
        heights[2].min(heights[3]) > heights[0].max(heights[1]) + 12,
        "{heights:?}"
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn a_letter_has_its_size_and_straight_sides_in_every_layout() {
    /// Of Helvetica's capitals, in ems.
    const HEIGHT: f64 = 0.718;
    // The changes to wDev, the size, and the dots to a point along the letter's height.
    let trials = [
        (0, 6, 10.0),
        (CONDENSED, 120, 5.0),
        (CONDENSED | AT_180_DPI, 6, 2.5),
        (CONDENSED | REDUCED, 24, 2.5),
        (CONDENSED | LANDSCAPE, 24, 4.5),
        (LANDSCAPE, 120, 9.0),
    ];
    let jobs = trials.map(|(changes, size, _)| {
        let mut job = Job::printing_with(&format!("{changes:02X}-{size}"), changes, |page| {
            page.font(Font(HELVETICA, size, PLAIN));
            page.text(20, 130, "I");
        });
        job.limit = 300;
        job
    });
    for (report, (changes, size, dots)) in boot(Driver::Ours)
        .run("outline-layouts", jobs)
        .iter()
        .zip(trials)
    {
        let bounds = report.page().ink_bounds().unwrap();
        let sides = [bounds.bottom - bounds.top, bounds.right - bounds.left];
        let height = sides[usize::from(changes & LANDSCAPE != 0)] as f64;
        assert!(
            (height - HEIGHT * f64::from(size) * dots).abs() <= 2.0,
            "{}: {bounds:?}",
            report.name
        );
        assert_eq!(
            ink::coverage(report.page(), Ink::Black, bounds),
            1.0,
            "{}",
            report.name
        );
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn underline_outline_and_shadow_are_added_to_the_outlines() {
    let jobs = [PLAIN, UNDERLINE, OUTLINE, SHADOW].map(|style| {
        Job::printing_with(&format!("style-{style}"), CONDENSED, |page| {
            page.font(Font(HELVETICA, 24, style));
            page.text(20, 40, "I");
        })
    });
    let reports = boot(Driver::Ours).run("outline-styles", jobs);
    let [plain, underlined, hollow, shadowed] = reports.each_ref().map(|report| report.page());
    let stem = plain.ink_bounds().unwrap();
    assert_eq!((lines(underlined)[0], lines(underlined).len()), (stem, 2));
    let [around, with_shadow] = [hollow, shadowed].map(|page| {
        assert_eq!(ink::coverage(page, Ink::Black, stem), 0.0);
        let bounds = page.ink_bounds().unwrap();
        assert_eq!(
            page.count(Ink::Black),
            ink::dots_in(bounds).count() - plain.count(Ink::Black)
        );
        bounds
    });
    assert!(around.left < stem.left && around.bottom > stem.bottom);
    assert!(with_shadow.left == around.left && with_shadow.right > around.right);
}

#[test]
#[ignore = "needs Apple's files"]
fn one_megabyte_prints_the_same_specimen_with_no_warning() {
    let mut job = Job::printing("specimen", pages::specimen);
    job.limit = 300;
    let small = Boot {
        megabytes: 1,
        rom: Rom::Rom01,
        ..boot(Driver::Ours)
    };
    let [small] = small.run("specimen-1mb", [job.clone()]);
    let [large] = boot(Driver::Ours).run("specimen-4mb", [job]);
    assert!(!small.showed("Memory is low") && !small.showed("bitmap fonts"));
    assert_eq!(small.page(), large.page());
    println!(
        "{:.1} s on 1 MB, and {:.1} s on 4",
        small.seconds(),
        large.seconds()
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn what_has_no_outlines_prints_as_it_does_without_the_files() {
    const NOT_EQUAL: i32 = 0xAD;
    let others = Job::printing("others", |page| {
        page.font(Font(GENEVA, 12, PLAIN));
        page.text(10, 20, "Geneva");
        page.font(Font(HELVETICA, 14, PLAIN));
        page.call(tool::DRAW_CHAR, inputs![NOT_EQUAL]);
    });
    let word = |page: &mut Job| {
        page.font(TIMES_12);
        page.text(10, 20, "Times");
    };
    let without = Boot {
        outlines: false,
        ..boot(Driver::Ours)
    };
    let wanted = without.run(
        "no-outlines",
        [others.clone(), Job::printing("times", word)],
    );

    let (path, mut file) = iigs_outlines::supplied_files().remove(0);
    file.data[9000] ^= 0x10;
    let mut times = Job::new("damaged");
    times.meanwhile(r"user.see('bitmap fonts') user.screenshot('alert') iigs.type('\n')");
    times.document(1, |page, _| word(page));
    let damaged = Boot {
        files: vec![(path, file)],
        ..boot(Driver::Ours)
    };
    let reports = damaged.run("damaged-outlines", [others, times]);
    assert!(reports[1].showed("Times is damaged"));
    for (report, wanted) in reports.iter().zip(&wanted) {
        assert_eq!(report.page(), wanted.page(), "{}", report.name);
    }
}

fn users_face(page: &mut Job) {
    for (row, style) in (1..).zip([PLAIN, BOLD, ITALIC, OUTLINE]) {
        page.font(Font(GENEVA, 12, style));
        page.text(10, 20 * row, "Minimum illicit Wolf & quay");
    }
    page.font(Font(GENEVA, 24, PLAIN));
    page.text(10, 120, "I");
    page.font(Font(TIMES, 24, SHADOW));
    page.text(100, 120, "Shade");
}

#[test]
#[ignore = "needs Apple's files"]
fn a_users_face_stands_for_its_family_in_every_style_on_paper_and_in_a_pdf() {
    let [paper, pdf] = [Driver::Ours, Driver::Pdf].map(|driver| {
        let boot = Boot {
            files: dejavu_as_geneva(),
            ..boot(driver)
        };
        let job = Job::printing_with("dejavu", CONDENSED, users_face);
        let [report] = boot.run(&format!("users-face-{driver:?}"), [job]);
        report
    });
    let page = paper.page();
    let lines = lines(paper.page());
    let [plain, bold] = [0, 1].map(|row| {
        ink::dots_in(lines[row])
            .filter(|&(x, y)| page.is_inked(x, y))
            .count()
    });
    assert!(bold * 10 > plain * 12, "{bold} against {plain}");
    // DejaVu's capitals are 0.729 of an em.
    let stem = ink::bounds_in(
        page,
        Bounds {
            right: 400,
            ..lines[4]
        },
    )
    .unwrap();
    assert_eq!(stem.bottom - stem.top, 87);

    let pdf = &pdf.pdfs()[0];
    assert_eq!(
        pdf.text(),
        ["Minimum illicit Wolf & quay"; 4].join(" ") + " I Shade"
    );
    let content = pdf.ask("qpdf --qdf FILE -");
    // The different letters of three lines and the I are outlines. Hollow ones are dots.
    let glyphs = |ending: &str| {
        content
            .split("d1\n")
            .skip(1)
            .filter(|glyph| glyph.split("endstream").next().unwrap().contains(ending))
            .count()
    };
    assert_eq!((glyphs("\nf\n"), glyphs("BI")), (3 * 15 + 1, 15 + 5));
}

#[test]
#[ignore = "needs Apple's files"]
fn saved_defaults_outlast_a_restart_in_both_drivers() {
    for (driver, path) in [
        (Driver::Ours, "System/Drivers/StyleWriter.Def"),
        (Driver::Pdf, "System/Drivers/PDF.Def"),
    ] {
        let mut saving = Job::new("saving");
        saving.meanwhile("user.click('Condensed') user.click('As default') user.screenshot('dialog') user.click('^OK')");
        saving.ask_of_record("confirmed", tool::PR_STL_DIALOG);
        let [saved] = boot(driver).run(&format!("defaults-{driver:?}"), [saving]);

        let mut later = Job::new("later");
        later.note_record("default");
        let restarted = Boot {
            files: vec![(path.into(), saved.file(path))],
            ..boot(driver)
        };
        let [report] = restarted.run(&format!("defaults-later-{driver:?}"), [later]);
        assert_eq!(report.record("default").changes(), CONDENSED);
    }
}
