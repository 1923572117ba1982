//! PDFs as Poppler reads them. Without its commands these tests say that they were skipped.

use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use virtual_printer::{Ink, Model, Paper, Pdf, Spinwriter, StyleWriter};

/// Poppler stretches an image by a pixel, which at this enlargement misses the middle of each dot.
const ZOOM: usize = 4;
/// How much of a page is compared.
const ROWS: usize = 300;

fn poppler(program: &str, arguments: &[&str], pdf: &Pdf) -> Option<Vec<u8>> {
    let piped = Stdio::piped;
    let mut child = match Command::new(program)
        .args(arguments)
        .stdin(piped())
        .stdout(piped())
        .stderr(piped())
        .spawn()
    {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            // Written directly, because the test runner hides eprintln!.
            let note = format!("skipped: {program} is not installed (poppler-utils)\n");
            std::io::stderr().write_all(note.as_bytes()).unwrap();
            return None;
        }
        child => child.unwrap(),
    };
    child
        .stdin
        .take()
        .unwrap()
        .write_all(&pdf.to_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Some(output.stdout)
}

#[test]
fn each_ink_lands_in_its_place_on_the_paper() {
    for (model, stream) in [
        (Model::I, &include_bytes!("captures/apple-text-180.bin")[..]),
        (Model::Color2400, include_bytes!("captures/lpstyl-2400.bin")),
    ] {
        let mut printer = StyleWriter::new(model);
        printer.feed(Duration::ZERO, stream);
        let page = &printer.pages()[0];
        let mut pdf = Pdf::default();
        pdf.add_page(page, Paper::Letter);
        let (left, top) = page.margins();
        let (width, _) = Paper::Letter.dots(ZOOM * page.dpi());
        let height = ZOOM * (top + ROWS);
        let resolution = (ZOOM * page.dpi()).to_string();
        let crop = height.to_string();
        let Some(ppm) = poppler("pdftoppm", &["-r", &resolution, "-H", &crop, "-"], &pdf) else {
            return;
        };

        let rgb = ppm
            .strip_prefix(format!("P6\n{width} {height}\n255\n").as_bytes())
            .expect("Letter's width");
        let middle = |dot| ZOOM * dot + ZOOM / 2;
        for (x, y) in (0..ROWS).flat_map(|y| (0..page.width()).map(move |x| (x, y))) {
            let pixel = &rgb[3 * (middle(top + y) * width + middle(left + x))..][..3];
            for (light, ink) in pixel.iter().zip(Ink::ALL) {
                assert_eq!(
                    *light < 128,
                    page.dot(ink, x, y) || page.dot(Ink::Black, x, y),
                    "{ink:?} at {x}, {y}"
                );
            }
        }
    }
}

#[test]
fn typed_text_reads_forwards_even_if_printed_backwards() {
    let mut printer = Spinwriter::default();
    printer.feed(Duration::ZERO, b"It's (one)\n\x1B< owt \\ dna\x0C");
    let mut pdf = Pdf::default();
    pdf.add_typed(&printer.sheets()[0], Paper::Letter);
    let Some(text) = poppler("pdftotext", &["-layout", "-", "-"], &pdf) else {
        return;
    };
    let text = String::from_utf8(text).unwrap();
    assert_eq!(
        text.split_whitespace().collect::<Vec<_>>(),
        ["It's", "(one)", "and", "\\", "two"]
    );
}
