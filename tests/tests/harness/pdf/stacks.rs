//! The harness itself fails if either stack overflows. This reports how near they come.

use super::job::*;
use super::pages::{SAMPLER, check, page};
use crate::support::{PINK, expect_room_on_stacks, seeded};
use iigs_tests::gsos::Driver;
use iigs_tests::harness::{Drawing, Family, FontId, PixelMap, Setup, field, w_dev};
use virtual_printer::Model;

#[test]
fn both_stacks_have_room_to_spare() {
    let mut rust = 0;
    let mut application = 0;
    for (seed, change) in (0..).zip([0, w_dev::LANDSCAPE].repeat(2)) {
        let mut machine = boot_with(Setup {
            is_640: seed < 2,
            ..seeded(Model::I, seed)
        });
        let mut job = Job::choose(&mut machine, Destination::OldFile);
        machine.set_field(job.record, field::W_DEV, w_dev::DEFAULT ^ change);
        let large = Drawing::Text(
            (90, 150),
            FontId::plain(Family::Serif, 90),
            PINK,
            "j".into(),
        );
        job.print_document(&mut machine, &[SAMPLER], |number| {
            [page(number), vec![large.clone()]].concat()
        });
        let map = PixelMap::new(4, 2, |x, _| x as u8);
        assert_eq!(
            [job.error, machine.print_pixel_map(&map, None, true)],
            [0; 2]
        );
        assert_eq!(check(&machine.disk.files[CHOSEN]).pages(), 2);
        rust = rust.max(machine.rust_stack_used);
        application = application.max(machine.machine_stack_used());
    }
    let (_, symbols) = Driver::Pdf.built().expect("it is ours");
    expect_room_on_stacks(symbols, rust, application);
}
