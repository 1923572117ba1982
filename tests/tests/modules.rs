//! No module imports another in a circle.

use iigs_tests::programs::workspace;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree, Visibility};

type Name = Vec<String>;

#[derive(Default)]
struct Module {
    /// Every path that it uses, as written.
    paths: Vec<Name>,
    /// What it only hands on from elsewhere.
    exports: Vec<Name>,
}

fn flatten(tree: &UseTree, prefix: &[String], into: &mut Vec<Name>) {
    let with = |last: &syn::Ident| [prefix, &[last.to_string()]].concat();
    match tree {
        UseTree::Path(path) => flatten(&path.tree, &with(&path.ident), into),
        UseTree::Group(group) => group
            .items
            .iter()
            .for_each(|item| flatten(item, prefix, into)),
        UseTree::Name(name) => into.push(with(&name.ident)),
        UseTree::Rename(rename) => into.push(with(&rename.ident)),
        UseTree::Glob(_) => into.push(prefix.to_vec()),
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        let list = match item.vis {
            Visibility::Inherited => &mut self.paths,
            _ => &mut self.exports,
        };
        flatten(&item.tree, &[], list);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(
                path.segments
                    .iter()
                    .map(|part| part.ident.to_string())
                    .collect(),
            );
        }
        visit::visit_path(self, path);
    }

    /// Those inside a file hold constants or tests.
    fn visit_item_mod(&mut self, _: &ItemMod) {}
}

#[derive(Default)]
struct Crate(BTreeMap<Name, Module>);

impl Crate {
    fn add(&mut self, name: Name, source: &str) {
        let file = syn::parse_file(source).unwrap();
        self.0.entry(name).or_default().visit_file(&file);
    }

    fn read(&mut self, folder: &Path, parent: &[String]) {
        for path in fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
            let name = match stem.as_str() {
                "lib" | "mod" => parent.to_vec(),
                _ => [parent, &[stem]].concat(),
            };
            if path.is_dir() {
                self.read(&path, &name);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                self.add(name, &fs::read_to_string(path).unwrap());
            }
        }
    }

    /// The module that defines what `path` names in `from`. For another crate's item, that is `from`.
    fn resolve(&self, from: &Name, path: &[String]) -> Name {
        let mut at = from.clone();
        for word in path {
            let child = [&at[..], std::slice::from_ref(word)].concat();
            match word.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    let export = self.0[&at]
                        .exports
                        .iter()
                        .find(|export| export.last() == Some(word));
                    return export.map_or(at.clone(), |export| self.resolve(&at, export));
                }
            }
        }
        at
    }

    /// The modules that are in a circle, or that lead to one.
    fn circles(&self) -> Vec<String> {
        let imports = |(name, module): (&Name, &Module)| {
            let all = module.paths.iter().map(|path| self.resolve(name, path));
            (name.clone(), all.filter(|other| other != name).collect())
        };
        let mut left: BTreeMap<Name, BTreeSet<Name>> = self.0.iter().map(imports).collect();
        let is_free = |left: &BTreeMap<_, _>, imports: &BTreeSet<Name>| {
            !imports.iter().any(|other| left.contains_key(other))
        };
        while let Some((name, _)) = left.iter().find(|(_, imports)| is_free(&left, imports)) {
            left.remove(&name.clone());
        }
        left.keys().map(|name| name.join("::")).collect()
    }
}

#[test]
fn a_circle_is_found_through_re_exports_and_inline_paths() {
    let mut sample = Crate::default();
    sample.add(vec![], "mod a; mod b; mod c; pub use a::A;");
    sample.add(vec!["a".into()], "pub struct A; fn f() { super::b::g(); }");
    sample.add(vec!["b".into()], "use crate::{A, c}; pub fn g() {}");
    sample.add(vec!["c".into()], "use std::fs;");
    assert_eq!(sample.circles(), ["a", "b"]);
}

#[test]
fn the_drivers_the_disks_and_the_linker_import_one_way() {
    let mut crates = Vec::from(["disk", "linker"].map(|name| workspace().join(name)));
    for folder in ["driver", "driver/lib"] {
        let entries = fs::read_dir(workspace().join(folder)).unwrap();
        crates.extend(
            entries
                .map(|entry| entry.unwrap().path())
                .filter(|path| path.join("src").is_dir()),
        );
    }
    assert!(crates.len() > 10);
    let circles = crates.iter().filter_map(|folder| {
        let mut modules = Crate::default();
        modules.read(&folder.join("src"), &[]);
        Some((folder, modules.circles())).filter(|(_, names)| !names.is_empty())
    });
    assert_eq!(Vec::from_iter(circles), []);
}

#[test]
fn only_the_products_for_a_stylewriter_depend_on_its_protocol() {
    let needs_protocol = |package: &str| {
        let output = std::process::Command::new(env!("CARGO"))
            .args(["tree", "--offline", "--edges", "normal", "-p", package])
            .current_dir(workspace())
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8_lossy(&output.stdout).contains("stylewriter-protocol")
    };
    assert_eq!(
        ["stylewriter", "pdf", "spinwriter"].map(needs_protocol),
        [true, false, false]
    );
}
