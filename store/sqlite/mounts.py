"""Detecting network file systems, whose hosts cannot share the memory that the log needs.

A folder that a container tool shares between its virtual machine and the host is one too.
"""

import os
from pathlib import Path

_MOUNTS = Path("/proc/self/mountinfo")
_NETWORK_KINDS = frozenset(
    """9p afs beegfs blobfuse blobfuse2 ceph ceph-fuse cifs coda curlftpfs davfs drvfs fakeowner
    fhgfs gcsfuse gfs gfs2 glusterfs gpfs grpcfuse gvfsd-fuse juicefs lustre mfs mountpoint-s3 ncpfs
    nfs nfs4 ocfs2 orangefs osxfs panfs prl_fs prl_fsd pvfs2 rclone s3fs smb3 smbfs sshfs vboxsf
    virtiofs vmhgfs vmhgfs-fuse wekafs""".split()  # noqa: SIM905
)


def network_file_system(path: Path) -> str | None:
    """The type of the network file system that `path` is on, or None if it is local."""
    device = path.stat().st_dev
    try:
        mounts = _MOUNTS.read_text(encoding="ascii", errors="replace")
    except OSError:
        return None
    for line in mounts.splitlines():
        mount, _, file_system = line.partition(" - ")
        if mount.split(" ")[2:3] == [f"{os.major(device)}:{os.minor(device)}"]:
            kind = file_system.partition(" ")[0].removeprefix("fuse.")
            return kind if kind in _NETWORK_KINDS else None
    return None
