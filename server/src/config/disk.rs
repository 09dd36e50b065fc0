//! Tells whether a folder is on a network file system, where SQLite's locks and shared log cannot be relied on.

use std::path::Path;

/// Their types as Linux lists them, without any `fuse.` before them or version after them.
const REMOTE: [&str; 17] = [
    "nfs",
    "cifs",
    "smb",
    "smbfs",
    "sshfs",
    "9p",
    "afs",
    "ceph",
    "glusterfs",
    "lustre",
    "gfs",
    "ocfs",
    "davfs",
    "rclone",
    "s3fs",
    "gcsfuse",
    "vboxsf",
];

/// The type of the network file system that holds `folder`, or will once it is made. Linux and Windows tell.
pub(super) fn remote_type(folder: &Path) -> Option<String> {
    let folder = std::path::absolute(folder).ok()?;
    let existing = folder.ancestors().find_map(|each| each.canonicalize().ok())?;
    // On Windows, that has also turned a mapped drive into its share.
    if existing.to_string_lossy().starts_with(r"\\?\UNC\") {
        return Some("smb".into());
    }
    let mounts = std::fs::read("/proc/self/mounts").ok()?;
    remote_among(&String::from_utf8_lossy(&mounts), &existing).map(Into::into)
}

fn remote_among<'m>(mounts: &'m str, folder: &Path) -> Option<&'m str> {
    let holding = mounts.lines().filter_map(|line| {
        let mut fields = line.split(' ').skip(1);
        let point = fields.next()?.replace("\\040", " ");
        folder.starts_with(&point).then_some((point.len(), fields.next()?))
    });
    let (_, innermost) = holding.max_by_key(|(depth, _)| *depth)?;
    let name = innermost.trim_start_matches("fuse.").trim_end_matches(|each: char| each.is_ascii_digit());
    REMOTE.contains(&name).then_some(innermost)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_mount_decides() {
        let mounts = "/dev/sda1 / ext4 rw 0 0\nnas:/plant /srv/plant\\040data nfs4 rw 0 0\n\
                      /dev/sdb1 /srv/plant\\040data/local xfs rw 0 0\nme@nas: /mnt fuse.sshfs rw 0 0\n";
        for (folder, remote) in [
            ("/var/lib/stadera", None),
            ("/srv/plant data/stadera", Some("nfs4")),
            ("/srv/plant data/local/stadera", None),
            ("/mnt", Some("fuse.sshfs")),
            ("/mnt2", None),
        ] {
            assert_eq!(remote_among(mounts, Path::new(folder)), remote, "{folder}");
        }
    }
}
