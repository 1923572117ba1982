//! A machine with PDF.RS, and an application that prints on it.

use super::pages::page;
use crate::support::seeded;
use iigs_tests::gsos::Driver;
use iigs_tests::harness::Action::Click;
use iigs_tests::harness::{Drawing, Entry, Machine, Setup, long};
use virtual_printer::Model;

pub const FIRST_PRINTED: &str = "*:Printed:Print.001.pdf";
pub const CHOSEN: &str = "*:Letter.pdf";
pub const OLD_CONTENTS: &[u8] = b"An old letter";

/// The numbers of each document's pages.
pub type Documents = &'static [&'static [usize]];
pub const TWO_DOCUMENTS: Documents = &[&[1, 2], &[3]];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Printed,
    NewFile,
    /// One that is to be replaced.
    OldFile,
    Port,
}

/// Makes a module with a test for each destination.
#[macro_export]
macro_rules! for_each_destination {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            $crate::for_each_destination!(@ $test: printed Printed, new_file NewFile,
                old_file OldFile, port Port);
        }
    )*};
    (@ $test:ident: $($name:ident $destination:ident),*) => {$(
        #[test]
        fn $name() {
            super::$test(super::Destination::$destination);
        }
    )*};
}

pub fn boot(seed: u64) -> Machine {
    boot_with(seeded(Model::I, seed))
}

pub fn boot_with(setup: Setup) -> Machine {
    let (file, symbols) = Driver::Pdf.built().expect("it is ours");
    Machine::load(file, symbols, setup).expect("the linker made it")
}

/// What the application knows of its job.
#[derive(Debug)]
pub struct Job {
    pub destination: Destination,
    pub record: u32,
    pub is_confirmed: bool,
    /// For each document, the numbers of the pages that were closed with no error.
    pub documents: Vec<Vec<usize>>,
    pub error: u16,
}

impl Job {
    /// Goes through the Print dialog.
    pub fn choose(machine: &mut Machine, destination: Destination) -> Self {
        let button = match destination {
            Destination::Printed => "The folder Printed",
            Destination::NewFile | Destination::OldFile => "A file of my choice",
            Destination::Port => "The port",
        };
        if destination == Destination::OldFile {
            machine
                .disk
                .files
                .insert(CHOSEN.into(), OLD_CONTENTS.into());
        }
        machine.actions = [Click(button), Click("Print")].into();
        machine.standard_file.answer = Some(CHOSEN);
        let record = machine.new_record();
        let is_confirmed = machine.call(Entry::JobDialog, &long(record)).result != 0;
        machine.expect_tidy();
        Self {
            destination,
            record,
            is_confirmed,
            documents: Vec::new(),
            error: machine.error(),
        }
    }

    pub fn finished(&self) -> Vec<usize> {
        self.documents.concat()
    }

    /// `draw` gives the page of each number. The document stops at the first error.
    pub fn print_document(
        &mut self,
        machine: &mut Machine,
        numbers: &[usize],
        draw: impl Fn(usize) -> Vec<Drawing>,
    ) {
        let port = machine.open_document(self.record, 0);
        let mut finished = Vec::new();
        for &number in numbers {
            if machine.error() == 0 {
                machine.print_page(port, 0, &draw(number));
                finished.extend((machine.error() == 0).then_some(number));
            }
        }
        self.documents.push(finished);
        self.error = machine.close_document(self.record, port);
    }

    pub fn print(mut self, machine: &mut Machine, documents: Documents) -> Self {
        for numbers in documents {
            if self.is_confirmed && self.error == 0 {
                self.print_document(machine, numbers, page);
            }
        }
        self
    }

    pub fn run(machine: &mut Machine, destination: Destination) -> Self {
        Self::choose(machine, destination).print(machine, TWO_DOCUMENTS)
    }
}
