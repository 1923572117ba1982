//! Runs another program.

use crate::error::Error;
use std::process::Command;

/// Returns what the tool printed, or makes its complaints the error.
pub fn run(tool: &'static str, command: &mut Command) -> Result<String, Error> {
    let failed = |output: String| Error::ToolFailed { tool, output };
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let output = command
        .output()
        .map_err(|error| failed(error.to_string()))?;
    if output.status.success() {
        Ok(text(&output.stdout))
    } else {
        Err(failed(text(&output.stderr)))
    }
}
