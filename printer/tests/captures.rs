//! Streams recorded from Apple's IIGS driver and from lpstyl decode to exactly their pages.

use std::io::Cursor;
use std::path::Path;
use std::time::Duration;

use virtual_printer::{Framing, Model, Page, Paper, StyleWriter};

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/captures")
            .join(name),
    )
    .unwrap()
}

/// A PNG file's width, height and RGB pixels.
fn pixels(file: &[u8]) -> (usize, usize, Vec<u8>) {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().unwrap();
    let mut data = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut data).unwrap();
    if info.color_type == png::ColorType::Grayscale {
        data = data.into_iter().flat_map(|grey| [grey; 3]).collect();
    }
    (info.width as usize, info.height as usize, data)
}

fn print(name: &str, model: Model) -> Page {
    let mut printer = StyleWriter::new(model);
    printer.feed(Duration::ZERO, &fixture(&format!("{name}.bin")));
    printer.finish();
    assert_eq!(printer.fault(), None, "{name} on a {model}");
    assert_eq!(
        (
            printer.pages().len(),
            printer.cut_pages().len(),
            printer.resets()
        ),
        (1, 0, 1)
    );
    printer.pages()[0].clone()
}

fn assert_decodes(name: &str, models: &[Model], dpi: usize) {
    let expected = pixels(&fixture(&format!("{name}.png")));
    for &model in models {
        let page = print(name, model);
        assert_eq!((page.dpi(), Paper::guess(&page)), (dpi, Paper::Letter));
        assert!(
            pixels(&page.to_png(Framing::Bare)) == expected,
            "{name} differs on a {model}"
        );
    }
}

#[test]
fn apple_text_at_360_dpi() {
    assert_decodes("apple-text-360", &[Model::I], 360);
}

#[test]
fn apple_text_at_180_dpi() {
    assert_decodes("apple-text-180", &[Model::I], 180);
}

#[test]
fn apple_graphics() {
    assert_decodes("apple-graphics-360", &[Model::I], 360);
}

#[test]
fn lpstyl_for_the_first_model() {
    assert_decodes("lpstyl-I", &[Model::I], 360);
}

#[test]
fn lpstyl_for_the_later_black_models() {
    assert_decodes("lpstyl-II", &[Model::II, Model::Sw1200], 360);
}

#[test]
fn lpstyl_for_the_colour_models() {
    assert_decodes("lpstyl-2400", &Model::ALL[3..], 360);
}

#[test]
fn a_sheet_has_the_dots_inside_the_margins() {
    for (name, model, size, margins) in [
        ("apple-text-180", Model::I, (1530, 1980), (45, 45)),
        ("lpstyl-2400", Model::Color2400, (3060, 3960), (72, 90)),
    ] {
        let page = print(name, model);
        let (width, height, rgb) = pixels(&page.to_png(Framing::Sheet(Paper::Letter)));
        assert_eq!((width, height), size);
        for (index, pixel) in rgb.chunks(3).enumerate() {
            let dot = (index % width)
                .checked_sub(margins.0)
                .zip((index / width).checked_sub(margins.1));
            assert_eq!(
                pixel != [255; 3],
                dot.is_some_and(|(x, y)| page.is_inked(x, y))
            );
        }
    }
}
