//! PDF.RS: its files, its port, and its troubles. `screen` judges what it draws.

use crate::samples::ABORTED;
use iigs_emulator::{File, Start};
use iigs_tests::gsos::applications::{TEACH_OPENS_READ_ME, TEACH_PRINTS};
use iigs_tests::gsos::family::{COURIER, GENEVA, HELVETICA, TIMES};
use iigs_tests::gsos::{
    Argument, Boot, Driver, Font, Job, PixelMap, Place, RECORD_SIZE, field, output_folder, pages,
    tool, w_dev,
};
use iigs_tests::inputs;
use iigs_tests::pdf::Pdf;

/// Longer than the gap between one job's documents.
const NEW_JOB: f64 = 5.5;

fn small_machine() -> Boot {
    Boot {
        megabytes: 1,
        ..Boot::with(Driver::Pdf)
    }
}

fn numbered(page: &mut Job, number: i32) {
    page.font(Font(GENEVA, 12, 0));
    page.text(20, 20, &format!("Page {number}"));
}

fn answer_print_dialog(job: &mut Job, lua: &str) {
    job.meanwhile(&format!(
        "user.forget() user.see('Copies') user.screenshot('dialog') {lua}"
    ));
    job.ask_of_record("confirmed", tool::PR_JOB_DIALOG);
    job.wait();
}

/// The Print dialog must open with the folder Printed, unless `keys` leaves out the D.
fn choose_file(job: &mut Job, keys: &str, name: &str) {
    let lua = format!(r"iigs.type('{keys}\n') user.see('Save the PDF') iigs.type('{name}\n')");
    answer_print_dialog(job, &lua);
}

#[test]
#[ignore = "needs Apple's files"]
fn each_job_gets_the_next_free_file_and_all_memory_comes_back() {
    const PR_SET_DOC_NAME: u16 = 0x3713;
    let mut text = Job::new("text");
    let title = text.constant(b"\x0ACaf\x8E) /X (");
    text.call(PR_SET_DOC_NAME, inputs![title]);
    text.document(1, |page, _| pages::text(page));
    text.pause(NEW_JOB);

    let mut documents = Job::new("documents");
    for number in 1..=3 {
        documents.document(1, |page, _| numbered(page, number));
    }
    documents.pause(NEW_JOB);

    let mut range = Job::new("range");
    range.choose(w_dev::LANDSCAPE);
    range.set(field::FIRST_PAGE, 2);
    range.set(field::LAST_PAGE, 3);
    range.set(field::COPIES, 2);
    range.document(4, numbered);

    let old = ("Printed/Print.002.pdf".into(), File::text("Mine"));
    let boot = Boot {
        files: vec![old],
        ..small_machine()
    };
    let [text, documents, range] = boot.run("pdf-files", [text, documents, range]);
    assert!(
        text.showed("To Printed:Print.001.pdf") && documents.showed("Print.003.pdf"),
        "{text:#?}"
    );
    let volume = range.volume.as_ref().unwrap();
    volume.check().unwrap();
    assert_eq!(volume.read("Printed/Print.002.pdf").unwrap().data, b"Mine");
    let [first, second, third] =
        [1, 3, 4].map(|number| range.pdf(&format!("Printed/Print.00{number}.pdf")));

    assert_eq!(
        first.text(),
        Vec::from_iter(pages::prose(100).take(27)).join(" ")
    );
    assert_eq!(first.information("Title"), "Café) /X (");
    assert!(first.ask("pdffonts FILE").contains("Times-Roman") && first.bytes < 20_000);
    assert_eq!(second.text(), "Page 1 Page 2 Page 3");
    assert_eq!(second.ask("pdffonts FILE").matches("Type 3").count(), 1);
    assert_eq!(third.text(), "Page 2 Page 2 Page 3 Page 3");
    assert!(third.information("Page size").starts_with("792 x 612"));
    let mut free = documents.numbers("free");
    // Each job keeps a print record of its own.
    free.push(range.number("free") + u32::from(RECORD_SIZE));
    assert!(free.iter().all(|&bytes| bytes == free[0]), "{free:?}");
}

#[test]
#[ignore = "needs Apple's files"]
fn the_print_dialog_chooses_a_file_or_the_port() {
    let mut declined = Job::new("declined");
    answer_print_dialog(
        &mut declined,
        r"iigs.type('d\n') user.see('Save the PDF') user.screenshot('save') user.click('^Cancel$')",
    );

    let mut chosen = Job::new("chosen");
    let save = r"iigs.type('\n') user.see('Save the PDF') iigs.type('Letter.pdf\n')";
    answer_print_dialog(&mut chosen, save);
    chosen.document(1, numbered);
    answer_print_dialog(&mut chosen, &format!("{save} user.click('^Replace$')"));
    chosen.document(2, numbered);

    let mut port = Job::new("port");
    answer_print_dialog(&mut port, r"iigs.type('d\n')");
    // Any byte that the port took for a command would spoil the picture.
    let mut random = fastrand::Rng::with_seed(1);
    let noise = Vec::from_iter((0..320 * 8).map(|_| random.u8(..4)));
    let noise = PixelMap::new(640, 320, 8, |x, y| noise[(320 * y + x) as usize]);
    let noisy = |page: &mut Job, number| {
        numbered(page, number);
        page.pixels(0, 30, &noise);
    };
    port.document(1, noisy);
    port.pause(NEW_JOB);
    port.document(1, noisy);

    let [declined, chosen, port] =
        Boot::with(Driver::Pdf).run("pdf-dialog", [declined, chosen, port]);
    assert_eq!(declined.numbers("confirmed"), [0]);
    assert_eq!([chosen.error(), port.error()], [0, 0]);
    assert_eq!(port.pdf("Letter.pdf").text(), "Page 1 Page 2");
    assert!(
        !port
            .volume
            .as_ref()
            .unwrap()
            .contains("Print.001.pdf")
            .unwrap()
    );
    let sent = Pdf::check(output_folder("pdf-dialog").join("port.pdf"), &port.line);
    assert_eq!(sent.text(), "Page 1");
    let dots = |pdf: &Pdf| pdf.render(1, [80, 36], [320, 40]).pixels;
    let [saved] = &port.pdfs()[..] else {
        panic!("only the last job has no dialog, and goes to the folder");
    };
    assert!(dots(&sent) == dots(saved));
    assert!(
        [0x09, 0x0A, 0x0D, 0xFF]
            .iter()
            .all(|byte| port.line.contains(byte))
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn a_cancel_and_a_full_disk_leave_the_finished_pages() {
    let dismiss =
        |text: &str| format!("user.see('{text}') user.screenshot('alert') iigs.type('\\n')");
    let mut cancelled = Job::new("cancelled");
    cancelled.document(3, |page, number| {
        numbered(page, number);
        if number == 2 {
            page.meanwhile("iigs.command('.')");
            page.wait();
            page.meanwhile(&dismiss("was cancelled"));
        }
    });

    let mut full = Job::new("full");
    full.meanwhile(&format!("user.forget() {}", dismiss("disk is full")));
    full.document(8, |page, number| {
        numbered(page, number);
        page.font(Font(TIMES, 12, 0));
        for (row, line) in (3..16).zip(pages::prose(100)) {
            page.text(10, 14 * row, &line);
        }
    });

    let boot = Boot {
        free_blocks: Some(64),
        ..small_machine()
    };
    let [cancelled, full] = boot.run("pdf-troubles", [cancelled, full]);
    assert_eq!([cancelled.error(), full.error()], [ABORTED; 2]);
    assert!(
        cancelled.showed("pages are in Print.001.pdf") && full.showed("pages are in Print.002.pdf")
    );
    let pdfs = full.pdfs();
    assert_eq!(pdfs[0].text(), "Page 1");
    let kept = pdfs[1].pages();
    assert!((1..8).contains(&kept) && pdfs[1].text().contains(&format!("Page {kept} The quick")));
    full.volume.unwrap().check().unwrap();
}

#[test]
#[ignore = "needs Apple's files"]
fn a_failed_allocation_leaves_the_finished_pages() {
    let mut job = Job::new("no-memory");
    job.meanwhile(r"user.see('not enough memory') iigs.type('\n')");
    job.document(2, |page, number| {
        page.font(Font(GENEVA, 12, 0));
        if number == 2 {
            // A size that no machine has is put in the next request.
            page.cue("user.watch_tools() user.on_tool(0x0902, function() monitor.set_byte(monitor.register('S') + 14, 0xFF) end)");
        }
        page.text(20, 20, if number == 1 { "One" } else { "Two" });
    });
    let [report] = small_machine().run("pdf-no-memory", [job]);
    assert_eq!(
        (report.error(), report.pdfs()[0].text()),
        (0x0201, "One".into())
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn pr_pixel_map_keeps_the_maps_colours() {
    let mut job = Job::new("pixel-map");
    let map = PixelMap::new(320, 64, 32, |x, _| (x / 4) as u8);
    let table = std::array::from_fn(|index| (index as u16 * 0x2D7) & 0xFFF);
    job.colour_table(table);
    let location = job.location(&map);
    job.call(tool::PR_PIXEL_MAP, inputs![location, Argument::NULL, 1]);
    let [report] = small_machine().in_mode(320).run("pdf-pixel-map", [job]);
    let picture = report.pdfs()[0].render(1, [160, 144], [256, 128]);
    for (index, colour) in table.into_iter().enumerate() {
        assert_eq!(
            picture.at(16 * index + 8, 64),
            [8, 4, 0].map(|shift| (colour >> shift & 15) as u8 * 17)
        );
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn teach_prints_every_word_of_its_read_me_on_one_megabyte() {
    let session = format!("{TEACH_OPENS_READ_ME} {TEACH_PRINTS}");
    let report = small_machine().operate(Start::Teach, Job::new("pdf-teach"), &session);
    let read_me = report
        .volume
        .as_ref()
        .unwrap()
        .read("Read.Me")
        .unwrap()
        .data;
    let letters = read_me.into_iter().map(iigs_text::mac_roman::to_unicode);
    let read_me = String::from_utf16_lossy(&Vec::from_iter(letters));
    assert_eq!(
        report.pdfs()[0].text(),
        Vec::from_iter(read_me.split_ascii_whitespace()).join(" ")
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn a_locked_disk_gets_an_alert_and_keeps_its_files() {
    let mut job = Job::new("locked");
    // When the card's firmware starts a write, it is made to return "write-protected" instead.
    job.cue(
        r"local COMMAND, WRITE, RECALIBRATE = 0xC0FF, 0x30, 0x10
        local rts = 0xC701 + monitor.bytes(0xC700, 256):find('\xA9\x27\x60', 1, true)
        local state = manager.machine.devices[':maincpu'].state
        monitor.on_write(COMMAND, COMMAND, function(_, byte)
          if byte ~= WRITE then return end
          state.PC.value, state.S.value = rts, state.S.value + 2
          state.A.value, state.P.value = 0x2B, state.P.value | 1
          return RECALIBRATE
        end)",
    );
    job.meanwhile(r"user.see('is locked') iigs.type('\n')");
    job.document(1, numbered);
    let boot = Boot {
        files: vec![("Printed/Print.001.pdf".into(), File::text("Mine"))],
        ..small_machine()
    };
    let [report] = boot.run("pdf-locked", [job]);
    assert!(report.error() == ABORTED && report.showed("No file was saved"));
    let volume = report.volume.unwrap();
    assert_eq!(volume.read("Printed/Print.001.pdf").unwrap().data, b"Mine");
    assert!(!volume.contains("Printed/Print.002.pdf").unwrap());
}

#[test]
#[ignore = "needs Apple's files"]
fn under_a_dark_theme_a_pen_is_ink_on_paper_and_keeps_its_colour_on_a_pixel_map() {
    let mut job = Job::new("dark");
    job.colour_table(std::array::from_fn(|entry| {
        [0xCCC, 0xD00, 0x0A0, 0x444][entry % 4]
    }));
    job.document(1, |page, _| {
        // A picture in two bands, of which the second is all background.
        for top in [0, 10] {
            let pixel = |x, y| if (x, top + y) == (70, 2) { 1 } else { 3 };
            page.pixels(0, top, &PixelMap::new(640, 80, 10, pixel));
        }
        page.paint_rect([5, 20, 15, 40]);
        page.paint_rect([5, 100, 15, 120]);
    });
    let [report] = small_machine().run("pdf-dark", [job]);
    let picture = report.pdfs()[0].render(1, [80, 36], [128, 20]);
    assert_eq!(
        [10, 30, 90, 110].map(|x| picture.at(x, 10)),
        [0x44, 0xCC, 0xFF, 0].map(|grey| [grey; 3])
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn a_page_setup_of_the_stylewriters_passes_through_unchanged() {
    const LEGAL: i32 = 1;
    let mut set_up = Job::new("set-up");
    set_up.choose(w_dev::LANDSCAPE | w_dev::CONDENSED | w_dev::COLOUR | w_dev::AT_180_DPI);
    set_up.set(field::PAPER_TYPE, LEGAL);
    set_up.set(field::MEDIUM, 1);
    set_up.ask_of_record("changed", tool::PR_VALIDATE);
    set_up.note_record("saved");
    let [set_up] = Boot::default().run("pdf-set-up", [set_up]);
    let saved = set_up.record("saved");

    let mut job = Job::new("switched");
    job.load_record(&saved.0);
    job.ask_of_record("changed", tool::PR_VALIDATE);
    job.document(1, numbered);
    job.note_record("saved");
    let [report] = small_machine().run("pdf-switched", [job]);
    assert_eq!(
        (report.number("changed"), report.record("saved")),
        (0, saved)
    );
    let size = report.pdfs()[0].information("Page size");
    assert!(size.starts_with("1008 x 612"), "{size}");
}

#[test]
#[ignore = "needs Apple's files"]
fn a_purge_between_documents_loses_no_page() {
    let mut job = Job::new("purged");
    choose_file(&mut job, "d", "Letter.pdf");
    job.document(1, numbered);
    // The Memory Manager purges all that it can before it refuses.
    let too_much = inputs![
        Argument::Long(1 << 20),
        Place::USER_ID.word(),
        0,
        Argument::NULL
    ];
    job.call_for(2, tool::NEW_HANDLE, too_much);
    job.meanwhile(r"user.see('Memory ran short') user.screenshot('alert') iigs.type('\n')");
    for number in 2..=3 {
        job.document(1, |page, _| numbered(page, number));
    }
    let [report] = small_machine().run("pdf-purged", [job]);
    assert_eq!(report.pdf("Letter.pdf").text(), "Page 1");
    assert_eq!(report.pdf("Print.001.pdf").text(), "Page 2 Page 3");
    assert!(report.error() == 0 && report.showed("goes on in Print.001.pdf"));
}

#[test]
#[ignore = "needs Apple's files"]
fn a_page_that_is_never_closed_does_not_spoil_the_next_document() {
    let mut job = Job::new("unclosed");
    let words = |page: &mut Job, _| {
        page.font(Font(GENEVA, 12, 0));
        page.text(20, 20, "Words");
        page.font(Font(TIMES, 12, 0));
        page.text(20, 40, "in Times");
    };
    job.document(1, numbered);
    let port = job.open_document(Argument::NULL);
    job.call(tool::PR_OPEN_PAGE, &[port, Argument::NULL]);
    words(&mut job, 1);
    job.close_document(port);
    job.document(1, |page, _| {
        numbered(page, 2);
        page.call(tool::SET_ORIGIN, inputs![0, -40]);
        words(page, 1);
    });
    let [report] = small_machine().run("pdf-unclosed", [job]);
    let pdf = &report.pdfs()[0];
    assert_eq!(pdf.text(), "Page 1 Page 2 Words in Times");
    assert!(!pdf.ask("pdfinfo FILE").contains("Title"));
}

#[test]
#[ignore = "needs Apple's files"]
fn a_chosen_file_takes_only_the_job_that_it_was_chosen_for() {
    let mut abandoned = Job::new("abandoned");
    choose_file(&mut abandoned, "d", "Abandoned.pdf");
    abandoned.pause(61.0);
    abandoned.document(1, numbered);

    let mut left_open = Job::new("left-open");
    choose_file(&mut left_open, "", "First.pdf");
    let port = left_open.open_document(Argument::NULL);
    left_open.call(tool::PR_OPEN_PAGE, &[port, Argument::NULL]);
    numbered(&mut left_open, 2);
    left_open.call(tool::PR_CLOSE_PAGE, &[port]);
    choose_file(&mut left_open, "", "Second.pdf");
    left_open.pause(50.0);
    left_open.document(1, |page, _| numbered(page, 3));

    let [_, report] = small_machine().run("pdf-abandoned", [abandoned, left_open]);
    assert_eq!(
        ["Printed/Print.001.pdf", "First.pdf", "Second.pdf"].map(|path| report.pdf(path).text()),
        ["Page 1", "Page 2", "Page 3"]
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn squeezed_words_stay_apart_and_a_familys_sizes_have_one_weight() {
    const LINE: &str = "This long file name is squeezed a little to fit it all";
    const SIZES: [u8; 5] = [9, 10, 12, 14, 18];
    let extras = [(0.0, -0.25), (0.0, -0.75), (-1.5, 0.0), (0.0, 0.0)];
    let fonts = [TIMES, HELVETICA, COURIER, GENEVA];
    let mut job = Job::new("lettering");
    job.document(2, |page, number| {
        let mut baseline = 0;
        if number == 1 {
            for family in fonts {
                page.font(Font(family, 12, 0));
                for (space, letter) in extras {
                    baseline += 16;
                    page.extras(space, letter);
                    page.text(10, baseline, LINE);
                }
            }
            return;
        }
        for size in SIZES {
            baseline += 30;
            page.font(Font(GENEVA, size, 0));
            page.text(10, baseline, "l");
            page.text(50, baseline, "Quick brown foxes & 1234");
        }
    });
    let [report] = Boot::with(Driver::Pdf).run("pdf-lettering", [job]);
    let pdf = &report.pdfs()[0];
    // Forty dots to a pixel across, and one down.
    let picture = pdf.render(2, [3200, 36], [1600, 160]);
    let stems = Vec::from_iter((1..).zip(SIZES).map(|(line, size)| {
        let ink = (0..1600).map(|x| f64::from(255 - picture.at(x, 30 * line - 3)[0]) / 255.0);
        ink.sum::<f64>() / 40.0 / f64::from(size)
    }));
    // Geneva's largest strike, narrowed to the screen's widths, has stems of a fifteenth of its size.
    assert!(
        stems.iter().all(|stem| (0.9..1.1).contains(&(stem * 15.0))),
        "{stems:?}"
    );
    for line in ["pdftotext -l 1 FILE -", "pdftotext -l 1 -layout FILE -"] {
        let text = pdf.ask(line);
        assert_eq!(
            Vec::from_iter(text.split_ascii_whitespace()).join(" "),
            vec![LINE; fonts.len() * extras.len()].join(" ")
        );
    }
}
