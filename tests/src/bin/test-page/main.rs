//! Runs a built driver in the harness, and saves what the virtual printer printed.

mod page;
mod still_life;

use clap::Parser;
use iigs_tests::harness::{Machine, Setup, field, w_dev};
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;
use virtual_printer::{Framing, Model, Paper};

/// Prints a test page through a built driver, on an emulated 65816 with a virtual StyleWriter.
#[derive(Parser)]
struct Arguments {
    /// The driver's load file, such as dist/StyleWriter.RS
    driver: PathBuf,
    /// The PNG file to write
    output: PathBuf,
}

fn run(Arguments { driver, output }: &Arguments) -> Result<(), String> {
    let file = fs::read(driver).map_err(|error| format!("{}: {error}", driver.display()))?;
    let setup = Setup {
        patience: 1000,
        ..Setup::new(Model::I)
    };
    let mut machine = Machine::load(&file, &[], setup)
        .filter(|machine| machine.header()[0] == 0)
        .ok_or_else(|| {
            format!(
                "{} is not a printer driver that iigs-link made",
                driver.display()
            )
        })?;
    let record = machine.new_record();
    machine.set_field(record, field::W_DEV, w_dev::DEFAULT ^ w_dev::CONDENSED);
    machine.set_colours(page::COLOURS);
    let error = machine.print(record, &[&page::drawings()]);
    if error != 0 {
        let alerts = machine.alerts.join(" ");
        return Err(format!(
            "the driver ended with error ${error:04X}. {alerts}"
        ));
    }
    let printer = machine.printer();
    printer.finish();
    if let Some(fault) = printer.fault() {
        return Err(format!("the printer refused the job: {fault}"));
    }
    let [page] = printer.pages() else {
        return Err(format!("{} pages came out", printer.pages().len()));
    };
    fs::write(output, page.to_png(Framing::Sheet(Paper::Letter)))
        .map_err(|error| format!("{}: {error}", output.display()))?;
    println!(
        "{}: printed by the driver's 65816 code, in {} bytes",
        output.display(),
        printer.received()
    );
    Ok(())
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("test-page: {message}");
            ExitCode::FAILURE
        }
    }
}
