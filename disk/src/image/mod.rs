//! Disk image files. They are told apart by their contents, since their extensions often lie.

mod container;
mod detect;
mod disk_copy;
mod dos_order;
mod extent;
mod partitions;
pub mod two_img;

use std::fs;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::{BLOCK_SIZE, Error, Result, Volume};
use container::{Container, Encoding};
use extent::Extent;
pub use partitions::{Contents, Partition, list};

/// Saving copies the whole file, so there has to be a limit. Cards for the IIGS are smaller.
pub const MAX_IMAGE_SIZE: u64 = 32 << 30;
const MAX_VOLUME_SIZE: u64 = u16::MAX as u64 * BLOCK_SIZE as u64;

/// An open image of a disk or a card.
pub struct Image {
    path: PathBuf,
    file: fs::File,
    container: Container,
    partitions: Vec<Partition>,
    has_table: bool,
}

impl Image {
    /// Opens an image that holds at least one ProDOS volume.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        // Saving must replace what a symbolic link points to, not the link.
        let path = fs::canonicalize(path)?;
        let metadata = fs::metadata(&path)?;
        if !metadata.is_file() {
            return Err(Error::Unsupported(
                "it is a folder or a device, not an image file".into(),
            ));
        }
        if metadata.len() > MAX_IMAGE_SIZE {
            let limit = MAX_IMAGE_SIZE >> 30;
            return Err(Error::Unsupported(format!(
                "it is over the limit of {limit} GB for an image"
            )));
        }
        let file = fs::File::open(&path)?;
        let container = detect::container(&file, metadata.len())?;
        let (partitions, has_table) = partitions::find(&file, &container)?;
        if !partitions.iter().any(Partition::is_prodos) {
            let is_hfs = partitions.iter().any(|p| p.contents == Contents::Hfs);
            let error = if is_hfs { Error::Hfs } else { Error::NotProdos };
            return Err(match partitions.len() {
                0 => error,
                count if has_table || is_hfs && count > 1 => Error::Unsupported(format!(
                    "GS/OS starts only from ProDOS volumes, and its partitions are {}",
                    list(&partitions)
                )),
                _ => error,
            });
        }
        Ok(Self {
            path,
            file,
            container,
            partitions,
            has_table,
        })
    }

    /// The partitions in order. The image of a plain disk has one.
    pub fn partitions(&self) -> &[Partition] {
        &self.partitions
    }

    pub fn is_partitioned(&self) -> bool {
        self.has_table || self.partitions.len() > 1
    }

    /// Whether a ProDOS volume starts at the first block, in block order and under no checksum.
    pub fn is_plain(&self) -> bool {
        let is_at_start =
            |p: &Partition| p.is_prodos() && p.extent.start == self.container.data.start;
        self.container.encoding == Encoding::Blocks && self.partitions.iter().any(is_at_start)
    }

    pub fn volume(&self, partition: &Partition) -> Result<Volume> {
        match partition.contents {
            Contents::Prodos { .. } => {}
            Contents::Hfs => return Err(Error::Hfs),
            Contents::Unknown => return Err(Error::NotProdos),
        }
        let encoding = self.container.encoding;
        Volume::from_bytes(encoding.read(&self.file, partition.extent, MAX_VOLUME_SIZE)?)
    }

    /// The first ProDOS volume, which on a plain disk is the only one.
    pub fn first_volume(&self) -> Result<Volume> {
        let first = self.partitions.iter().find(|p| p.is_prodos());
        self.volume(first.ok_or(Error::NotProdos)?)
    }

    /// Puts `volume` back where it came from.
    ///
    /// It goes into a copy of the file, which then takes the file's name, so that a crash leaves
    /// either the old image or the new one.
    pub fn save(self, partition: &Partition, volume: &Volume) -> Result<()> {
        let metadata = self.file.metadata()?;
        if metadata.permissions().readonly() {
            return Err(Error::Locked("the image is a read-only file, so it".into()));
        }
        if self.container.is_locked {
            return Err(Error::Locked(
                "according to its 2IMG header, the image".into(),
            ));
        }
        if volume.as_bytes().len() as u64 > partition.extent.length {
            let reason = "the volume is larger than its partition";
            return Err(Error::Unsupported(reason.into()));
        }

        let folder = self.path.parent().unwrap_or(Path::new("."));
        let mut copy = tempfile::NamedTempFile::new_in(folder)?;
        (&self.file).rewind()?;
        io::copy(&mut &self.file, copy.as_file_mut())?;
        self.write_volume(copy.as_file(), partition.extent, volume)?;
        copy.as_file().set_permissions(metadata.permissions())?;
        keep_owner(copy.as_file(), &metadata);
        copy.as_file().sync_all()?;
        drop(self.file);
        copy.persist(&self.path).map_err(|failure| failure.error)?;
        Ok(())
    }

    fn write_volume(&self, mut copy: &fs::File, place: Extent, volume: &Volume) -> io::Result<()> {
        let mut bytes = volume.as_bytes().to_vec();
        let encoding = self.container.encoding;
        if encoding == Encoding::DosOrder {
            // Sectors move within their track, which the volume may not fill.
            let whole = encoding.read(copy, place, place.length)?;
            bytes.extend(&whole[bytes.len()..]);
            bytes = dos_order::swap(&bytes);
        }
        copy.seek(SeekFrom::Start(place.start))?;
        copy.write_all(&bytes)?;
        if encoding == Encoding::DiskCopy {
            disk_copy::update_checksum(copy, self.container.data)?;
        }
        Ok(())
    }
}

/// Only root may give a file away, and for anyone else the copy is rightly their own.
#[cfg(unix)]
fn keep_owner(copy: &fs::File, original: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(copy, Some(original.uid()), Some(original.gid())).ok();
}

#[cfg(not(unix))]
fn keep_owner(_: &fs::File, _: &fs::Metadata) {}
