//! Hand-written ca65 source, cut into procedures so that unused ones can be left out.

/// Text from `.proc name` to `.endproc`, both at the start of a line.
pub struct Procedure {
    pub name: String,
    pub text: String,
}

#[derive(Default)]
pub struct Assembly {
    /// Constants and macros: everything outside a procedure.
    pub definitions: String,
    pub procedures: Vec<Procedure>,
}

impl Assembly {
    pub fn add(&mut self, source: &str) {
        let mut open: Option<Procedure> = None;
        for line in source.lines() {
            if let Some(rest) = line.strip_prefix(".proc ") {
                let name = identifiers(rest).next().unwrap_or_default().to_owned();
                open = Some(Procedure {
                    name,
                    text: String::new(),
                });
            }
            let text = open
                .as_mut()
                .map_or(&mut self.definitions, |procedure| &mut procedure.text);
            text.push_str(line);
            text.push('\n');
            if line.starts_with(".endproc") {
                self.procedures.extend(open.take());
            }
        }
    }

    /// The words of `text` and of the macros that it uses, which can name symbols of their own.
    pub fn words<'a>(&'a self, text: &'a str) -> Vec<&'a str> {
        let mut words: Vec<&str> = identifiers(text).collect();
        let mut next = 0;
        while let Some(&word) = words.get(next) {
            next += 1;
            let mut macros = self.definitions.split("\n.macro ").skip(1);
            let Some(definition) =
                macros.find(|definition| identifiers(definition).next() == Some(word))
            else {
                continue;
            };
            for inner in identifiers(definition.split(".endmacro").next().unwrap_or_default()) {
                if !words.contains(&inner) {
                    words.push(inner);
                }
            }
        }
        words
    }
}

/// Every word outside comments: a superset of the symbols that `text` uses.
fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .flat_map(|line| line.split(';').next())
        .flat_map(|code| code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'))
        .filter(|word| !word.is_empty())
}
