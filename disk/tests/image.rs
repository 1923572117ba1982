//! Containers and partitions. Each image is laid out here from its format's description.

mod common;

use std::fs;
use std::path::PathBuf;

use common::{files, seeded, system_volume};
use iigs_disk::image::{Contents, MAX_IMAGE_SIZE, two_img};
use iigs_disk::{BLOCK_SIZE, BLOCKS_800K, Error, File, Image, Result, Volume};
use proptest::prelude::*;
use tempfile::TempDir;

fn on_disk(bytes: &[u8]) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("image");
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

fn add_note(volume: &mut Volume) -> Result<()> {
    volume.write("Note", &File::text("Hello"))
}

/// Adds a file to the last ProDOS volume of the image.
fn edit(path: &PathBuf) -> Result<()> {
    let image = Image::open(path)?;
    let last = image.partitions().iter().rfind(|p| p.is_prodos());
    let partition = last.unwrap().clone();
    let mut volume = image.volume(&partition)?;
    add_note(&mut volume)?;
    image.save(&partition, &volume)
}

/// Editing the image must give exactly the image of the edited volume.
fn assert_edits_in_place(blocks: u16, wrap: impl Fn(&Volume) -> Vec<u8>) {
    let mut volume = system_volume(blocks);
    let (folder, path) = on_disk(&wrap(&volume));
    edit(&path).unwrap();
    add_note(&mut volume).unwrap();
    assert!(fs::read(path).unwrap() == wrap(&volume));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

fn hfs() -> Vec<u8> {
    let mut bytes = vec![0; 8 * BLOCK_SIZE];
    bytes[1024..1026].copy_from_slice(b"BD");
    bytes
}

fn dos_order(volume: &Volume) -> Vec<u8> {
    const HALF_BLOCK_IN_SECTOR: [usize; 16] =
        [0, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 15];
    let tracks = volume.as_bytes().chunks(4096);
    let sectors = tracks.flat_map(|track| HALF_BLOCK_IN_SECTOR.map(|i| &track[i * 256..][..256]));
    sectors.flatten().copied().collect()
}

fn disk_copy(volume: &Volume) -> Vec<u8> {
    let mut checksum = 0u32;
    for word in volume.as_bytes().chunks(2) {
        let word = u32::from(word[0]) << 8 | u32::from(word[1]);
        checksum = checksum.wrapping_add(word).rotate_right(1);
    }
    let mut name = b"\x04Disk".to_vec();
    let tags = [0; 19_200];
    name.resize(64, 0);
    let sizes = [819_200, tags.len() as u32, checksum, 0].map(u32::to_be_bytes);
    let format = [1, 0x24, 1, 0];
    [
        &name,
        sizes.as_flattened(),
        &format,
        volume.as_bytes(),
        &tags,
    ]
    .concat()
}

/// A driver, an HFS volume and the ProDOS volume, under an Apple Partition Map.
fn mapped(volume: &Volume) -> Vec<u8> {
    let blocks = (volume.as_bytes().len() / BLOCK_SIZE) as u32;
    let entries = [
        ("Apple_partition_map", 1, 7),
        ("Apple_Driver43", 8, 2),
        ("Apple_HFS", 10, 8),
        ("Apple_PRODOS", 18, blocks),
    ];
    let mut disk = vec![0; 10 * BLOCK_SIZE];
    disk[..4].copy_from_slice(b"ER\x02\x00");
    for ((kind, first, count), entry) in entries.iter().zip(disk.chunks_mut(BLOCK_SIZE).skip(1)) {
        entry[..2].copy_from_slice(b"PM");
        entry[4..16].copy_from_slice([4, *first, *count].map(u32::to_be_bytes).as_flattened());
        entry[48..48 + kind.len()].copy_from_slice(kind.as_bytes());
    }
    [&disk, &hfs(), volume.as_bytes(), b"spare"].concat()
}

#[test]
fn plain_blocks_keep_what_follows_the_volume() {
    assert_edits_in_place(280, |volume| [volume.as_bytes(), b"spare"].concat());
}

#[test]
fn two_img_keeps_its_header_and_comment() {
    assert_edits_in_place(280, |v| [&two_img::wrap(v), &b"A comment"[..]].concat());
}

#[test]
fn two_img_may_leave_its_length_out() {
    assert_edits_in_place(280, |volume| {
        let mut image = two_img::wrap(volume);
        image[0x1C..0x20].fill(0);
        image
    });
}

#[test]
fn dos_order_stays_dos_order() {
    assert_edits_in_place(280, dos_order);
}

#[test]
fn disk_copy_gets_a_new_checksum() {
    assert_edits_in_place(BLOCKS_800K, disk_copy);
}

#[test]
fn a_partition_map_lists_volumes_and_keeps_the_others() {
    assert_edits_in_place(280, mapped);
    let (_folder, path) = on_disk(&mapped(&system_volume(280)));
    let image = Image::open(path).unwrap();
    let contents: Vec<_> = image.partitions().iter().map(|p| &p.contents).collect();
    let name = "My.Disk".into();
    assert_eq!(contents, [&Contents::Hfs, &Contents::Prodos { name }]);
}

#[test]
fn a_card_has_a_partition_every_32_mb() {
    assert_edits_in_place(280, |volume| {
        let mut card = Volume::format("One", 280).unwrap().as_bytes().to_vec();
        card.resize(32 << 20, 0);
        card.extend(volume.as_bytes());
        card
    });
}

#[test]
fn only_bare_blocks_and_two_img_are_plain() {
    let is_plain = |bytes: &[u8]| Image::open(on_disk(bytes).1).unwrap().is_plain();
    let volume = system_volume(280);
    assert!(is_plain(volume.as_bytes()) && is_plain(&two_img::wrap(&volume)));
    assert!(!is_plain(&dos_order(&volume)) && !is_plain(&mapped(&volume)));
}

#[test]
fn what_cannot_be_edited_is_named_and_left_alone() {
    let volume = system_volume(280);
    let mut locked = two_img::wrap(&volume);
    locked[0x13] = 0x80;
    let mut overlapping = mapped(&volume);
    overlapping[3 * BLOCK_SIZE + 15] = 9;
    let cases = [
        (Vec::new(), "no ProDOS volume"),
        (hfs(), "HFS"),
        (b"WOZ2\xFF\n\r\n".to_vec(), "WOZ"),
        (b"PK\x03\x04".to_vec(), "zip"),
        (volume.as_bytes()[..100_000].to_vec(), "truncated"),
        (two_img::wrap(&volume)[..100_000].to_vec(), "truncated"),
        (mapped(&volume)[..100_000].to_vec(), "truncated"),
        (locked, "locked"),
        (overlapping, "overlap"),
    ];
    for (bytes, cause) in cases {
        let (_folder, path) = on_disk(&bytes);
        let error = edit(&path).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
        assert!(fs::read(path).unwrap() == bytes);
    }
}

#[test]
fn an_image_over_the_limit_is_refused() {
    let (_folder, path) = on_disk(system_volume(280).as_bytes());
    let file = fs::File::options().write(true).open(&path).unwrap();
    file.set_len(MAX_IMAGE_SIZE + 1).unwrap();
    assert!(matches!(Image::open(path), Err(Error::Unsupported(why)) if why.contains("32 GB")));
}

#[cfg(unix)]
#[test]
fn saving_follows_a_link_and_keeps_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, path) = on_disk(system_volume(280).as_bytes());
    fs::set_permissions(&path, fs::Permissions::from_mode(0o664)).unwrap();
    let link = folder.path().join("link");
    symlink(&path, &link).unwrap();
    edit(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o664);
    let volume = Image::open(path).unwrap().first_volume().unwrap();
    assert!(volume.contains("Note").unwrap());
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_header_leaves_the_image_untouched_or_sound(
        is_mapped: bool,
        damage in prop::collection::vec((0..5usize, 0..32usize, any::<u8>()), 1..4),
        length in prop_oneof![3 => Just(usize::MAX), 1 => 0..3000usize],
    ) {
        let volume = system_volume(280);
        let mut bytes = if is_mapped { mapped(&volume) } else { two_img::wrap(&volume) };
        for (block, at, value) in damage {
            bytes[if is_mapped { block * BLOCK_SIZE + at } else { at }] = value;
        }
        bytes.truncate(length);
        let (_folder, path) = on_disk(&bytes);
        if edit(&path).is_ok() {
            let mut after = files(&Image::open(&path).unwrap().first_volume().unwrap());
            prop_assert!(after.remove("Note").is_some());
            prop_assert!(after == files(&volume));
        } else {
            prop_assert!(fs::read(&path).unwrap() == bytes);
        }
    }
}
