//! A page as a PNG file.

use crate::pixels::Pixels;
use crate::{Framing, Page};

const INCHES_PER_METRE: f64 = 1000.0 / 25.4;

impl Page {
    /// A PNG file with one pixel for each dot. It records the resolution, so it prints at true size.
    pub fn to_png(&self, framing: Framing) -> Vec<u8> {
        self.png_of(&Pixels::of(self, framing))
    }

    /// The same, with the sheet's right edge at the top.
    pub fn to_landscape_png(&self, framing: Framing) -> Vec<u8> {
        self.png_of(&Pixels::of(self, framing).turned_left())
    }

    fn png_of(&self, pixels: &Pixels) -> Vec<u8> {
        encode(pixels, self.dpi())
            .expect("a page has at least one row, and writing to memory cannot fail")
    }
}

fn encode(pixels: &Pixels, dpi: usize) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixels.width as u32, pixels.height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(if pixels.bits == 1 {
        png::BitDepth::One
    } else {
        png::BitDepth::Four
    });
    encoder.set_palette(pixels.palette);
    let per_metre = (dpi as f64 * INCHES_PER_METRE).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels.data)?;
    writer.finish()?;
    Ok(file)
}
