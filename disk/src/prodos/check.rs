//! Walks a whole volume, and proves that writing to its free blocks can harm no file.

use std::collections::HashSet;

use super::bitmap::Bitmap;
use super::blocks::Blocks;
use super::directory::{Folder, TOP_FOLDER_BLOCK};
use super::entry::Entry;
use crate::{Error, Result};

/// Far more than real volumes use. It bounds the work that a damaged one can cause.
const MAX_DEPTH: usize = 64;

/// A file or a folder.
pub struct Item {
    pub path: String,
    pub entry: Entry,
    /// The blocks of a folder; empty for a file.
    chain: Vec<u16>,
}

/// Everything on the volume, each folder before what it holds.
pub fn walk(blocks: &Blocks) -> Result<Vec<Item>> {
    let mut items = Vec::new();
    let mut seen = HashSet::new();
    walk_folder(blocks, &Folder::top(blocks)?, 0, &mut seen, &mut items)?;
    Ok(items)
}

fn walk_folder(
    blocks: &Blocks,
    folder: &Folder,
    depth: usize,
    seen: &mut HashSet<u16>,
    items: &mut Vec<Item>,
) -> Result<()> {
    if !folder.chain.iter().all(|&number| seen.insert(number)) {
        return Err(Error::Looping(folder.path.clone()));
    }
    if depth > MAX_DEPTH {
        let reason = format!("its folders are nested more than {MAX_DEPTH} deep");
        return Err(Error::Unsupported(reason));
    }
    for (slot, entry) in folder.entries(blocks)? {
        let path = folder.path_of(&entry.name());
        if entry.is_folder() {
            let child = folder.child(blocks, slot)?;
            let chain = child.chain.clone();
            items.push(Item { path, entry, chain });
            walk_folder(blocks, &child, depth + 1, seen, items)?;
        } else {
            let chain = Vec::new();
            items.push(Item { path, entry, chain });
        }
    }
    Ok(())
}

/// Fails if a block has two owners, or is in use but marked free.
///
/// Blocks that are marked used but belong to nothing are common and harmless, so they pass.
pub fn check(blocks: &Blocks, bitmap: Bitmap) -> Result<()> {
    let items = walk(blocks)?;
    let mut owners: Vec<Option<&str>> = vec![None; blocks.count()];
    let mut claim = |owner, numbers: &[u16]| {
        for &number in numbers {
            let problem = match owners
                .get_mut(usize::from(number))
                .map(|o| o.replace(owner))
            {
                None => "is past the end".into(),
                Some(Some(other)) => format!("also belongs to {other}"),
                Some(None) if bitmap.is_free(blocks, number) => "is marked as free".into(),
                Some(None) => continue,
            };
            return Err(Error::Damaged(format!(
                "block {number} of {owner} {problem}"
            )));
        }
        Ok(())
    };
    claim("the boot code", &Vec::from_iter(0..TOP_FOLDER_BLOCK))?;
    claim("the top folder", &Folder::top(blocks)?.chain)?;
    claim("the bitmap", &Vec::from_iter(bitmap.own_blocks()))?;
    for Item { path, entry, chain } in &items {
        if entry.is_folder() {
            claim(path, chain)?;
        } else {
            claim(path, &entry.blocks(blocks).map_err(|e| in_file(e, path))?)?;
        }
    }
    Ok(())
}

/// Adds to a report of damage the file in which it was found.
pub fn in_file(error: Error, path: &str) -> Error {
    match error {
        Error::Damaged(what) => Error::Damaged(format!("{what}, in {path}")),
        other => other,
    }
}
