//! Writing and reading files on a volume in memory.

mod common;

use std::collections::BTreeMap;

use common::{DISTRIBUTION, files, pattern, seeded, system_volume};
use iigs_disk::{BLOCK_SIZE, BLOCKS_800K, Error, File, Volume};
use proptest::prelude::*;

/// Lengths on both sides of each change of storage type.
fn length() -> impl Strategy<Value = usize> {
    prop_oneof![4 => 0..1100usize, 1 => 131_070..131_075usize]
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_volume_holds_the_last_that_was_written_to_each_path(
        writes in prop::collection::vec(
            ("(Top/|Top/in[.]It/)?[A-C][w-z]", length(), prop::option::of(length()), any::<u8>()),
            1..60,
        )
    ) {
        let mut volume = Volume::format("Test", BLOCKS_800K).unwrap();
        let mut expected = BTreeMap::new();
        for (path, length, resources, seed) in writes {
            let file = File {
                resources: resources.map(|length| pattern(length, !seed)),
                ..File::new(seed, u16::from(seed) * 251, pattern(length, seed))
            };
            let before = volume.clone();
            match volume.write(&path, &file) {
                Ok(()) => drop(expected.insert(path, file)),
                Err(Error::Full { .. }) => prop_assert!(volume.as_bytes() == before.as_bytes()),
                Err(other) => panic!("{other}"),
            }
        }
        volume.check().unwrap();
        prop_assert!(files(&volume) == expected);
    }
}

#[test]
fn replacing_a_file_gives_its_blocks_back() {
    let mut volume = system_volume(BLOCKS_800K);
    volume.write("A", &File::text("a")).unwrap();
    let free = volume.free_blocks();
    let large = File::application(pattern(200_000, 0));
    volume.write("a", &large).unwrap();
    // 391 data blocks, 2 indexes, a master index, a key block and the resource fork, less 1.
    assert_eq!(volume.free_blocks(), free - 395);
    volume.write("A", &File::text("a")).unwrap();
    assert_eq!(volume.free_blocks(), free);
}

#[test]
fn holes_in_a_sparse_file_read_as_zeros() {
    let mut volume = Volume::format("Test", 20).unwrap();
    volume.write("A", &File::new(6, 0, [9; 1536])).unwrap();
    let mut bytes = volume.as_bytes().to_vec();
    let index_block = 7 * BLOCK_SIZE;
    bytes[index_block + 1] = 0;
    let data = Volume::from_bytes(bytes).unwrap().read("A").unwrap().data;
    assert_eq!(data, [[9; 512], [0; 512], [9; 512]].concat());
}

#[test]
fn the_largest_fork_fits_and_a_larger_one_is_refused() {
    let mut volume = Volume::format("Test", u16::MAX).unwrap();
    let mut file = File::new(6, 0, pattern((1 << 24) - 1, 0));
    volume.write("A", &file).unwrap();
    assert!(volume.read("A").unwrap() == file);
    file.data.push(0);
    assert!(matches!(volume.write("B", &file), Err(Error::TooLarge(_))));
}

#[test]
fn the_top_folder_holds_51_entries() {
    let mut volume = Volume::format("Test", 280).unwrap();
    let mut write = |number| volume.write(&format!("F{number}"), &File::text(""));
    (1..=51).try_for_each(&mut write).unwrap();
    assert!(matches!(write(52), Err(Error::TopFolderFull(_))));
}

#[test]
fn files_and_folders_do_not_replace_each_other() {
    let mut volume = system_volume(280);
    let mut write = |path| volume.write(path, &File::text(""));
    assert!(matches!(write("System"), Err(Error::NotAFile(_))));
    assert!(matches!(write("System/GS.OS/A"), Err(Error::NotAFolder(_))));
}

#[test]
fn the_distribution_disk_has_each_file_with_its_types() {
    let disk = DISTRIBUTION.disk().unwrap();
    assert_eq!(
        (disk.name(), disk.as_bytes().len()),
        ("StyleWriter", 819_200)
    );
    let files = files(&disk);
    let types: Vec<_> = files
        .iter()
        .map(|(path, f)| {
            (
                path.as_str(),
                f.file_type,
                f.aux_type,
                f.resources.is_some(),
            )
        })
        .collect();
    let expected = [
        ("Read.Me", 0x04, 0x0000, false),
        ("System/Drivers/Silentype", 0xBB, 0x0101, false),
        ("System/Drivers/Spinwriter", 0xBB, 0x0101, false),
        ("System/Drivers/StyleWriter.RS", 0xBB, 0x0001, false),
        ("TestPage", 0xB3, 0xDB03, true),
    ];
    assert_eq!(types, expected);
    let read_me = &files["Read.Me"].data;
    assert!(read_me.is_ascii() && read_me.contains(&b'\r') && !read_me.contains(&b'\n'));
}
