//! Where a job's pages go when nothing is wrong.

use super::job::*;
use super::judge::*;
use super::pages::{SAMPLER, WIDTH, check, figure_bounds, page, read};
use crate::for_each_destination;
use crate::support::{SECOND, expect_alerts};
use iigs_tests::harness::Action::Click;
use iigs_tests::harness::{Entry, long};

for_each_destination!(two_documents_arrive);

fn two_documents_arrive(destination: Destination) {
    let mut machine = boot(2);
    let job = Job::run(&mut machine, destination);
    assert_eq!(job.finished(), [1, 2, 3]);
    expect_ending(&mut machine, &job, None);
}

/// The other tests compare their pages with these.
#[test]
fn the_file_has_the_drawings_the_title_and_the_date() {
    let mut machine = boot(1);
    Job::choose(&mut machine, Destination::Printed).print(&mut machine, &[&[SAMPLER]]);
    let file = &machine.disk.files[FIRST_PRINTED];
    let pixels = &read(file)[0].pixels;
    for index in 0..6 {
        let left = figure_bounds(index).left as usize;
        let [inside, beside] = [16, 36].map(|h| pixels[32 * WIDTH + left + h]);
        assert!(inside != [255; 3] && beside == [255; 3], "figure {index}");
    }
    let pdf = check(file);
    assert_eq!(pdf.information("Title"), "Report");
    assert!(
        pdf.ask("pdfinfo -rawdates FILE")
            .contains("D:19860915134530")
    );
    let fonts = pdf.ask("pdffonts FILE");
    assert!(fonts.contains("Times-Roman") && fonts.contains("Type 3"));
}

#[test]
fn a_later_document_gets_the_next_free_file() {
    let mut machine = boot(1);
    let record = machine.new_record();
    let taken = "*:Printed:Print.002.pdf";
    machine.disk.files.insert(taken.into(), OLD_CONTENTS.into());
    for (number, pause) in [(1, 4), (2, 6), (3, 0)] {
        assert_eq!(machine.print(record, &[&page(number)]), 0);
        machine.let_pass(pause * SECOND);
    }
    let files = &machine.disk.files;
    assert!(files.len() == 3 && files[taken] == OLD_CONTENTS);
    assert_eq!(check(&files[FIRST_PRINTED]).text(), "Page 1 Page 2");
    assert_eq!(check(&files["*:Printed:Print.003.pdf"]).text(), "Page 3");
}

#[test]
fn an_applications_own_standard_file_is_left_running() {
    let mut machine = boot(1);
    machine.standard_file.is_started_by_application = true;
    let job = Job::run(&mut machine, Destination::NewFile);
    assert_eq!(job.finished(), [1, 2, 3]);
    expect_ending(&mut machine, &job, None);
}

#[test]
fn cancelling_standard_file_cancels_the_print_dialog() {
    let mut machine = boot(1);
    let record = machine.new_record();
    machine.actions = [Click("A file of my choice"), Click("Print")].into();
    assert_eq!(machine.call(Entry::JobDialog, &long(record)).result, 0);
    machine.expect_tidy();
    expect_alerts(&mut machine, &[]);
    expect_next_job_to_work(&mut machine);
}
