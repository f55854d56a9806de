"""Simulates a power cut: what a disk would hold if only the flushed data had reached it."""

import os
import signal
import stat
from pathlib import Path


class Disk:
    """Follows one process's flushes below `root`. All that is there at the start is on disk.

    A flushed file keeps its content as of then, and a flushed folder keeps its names. With
    `keeps_names`, every name survives, as on a file system that journals names but not content.
    """

    def __init__(self, root: Path, image: Path, keeps_names: bool) -> None:
        self._root, self._image, self._keeps_names = root, image, keeps_names
        self._contents: dict[int, bytes] = {}
        self._names: dict[int, dict[str, int]] = {}
        self._held: dict[int, int] = {}
        """An open descriptor for each inode, so that no later file gets its number."""
        for path in (root, *root.rglob("*")):
            self._keep(path)

    def flushed(self, descriptor: int) -> None:
        path = Path(f"/proc/self/fd/{descriptor}")
        if path.readlink().is_relative_to(self._root):
            self._keep(path)

    def cut_power(self) -> None:
        """Writes what is on disk to the image, and ends the process."""
        for path in (self._root, *self._root.rglob("*")) if self._keeps_names else ():
            if path.is_dir():
                self._keep(path)
        self._restore(self._root.stat().st_ino, self._image)
        os.kill(os.getpid(), signal.SIGKILL)

    def _keep(self, path: Path) -> None:
        if path.is_dir():
            self._names[self._hold(path)] = {one.name: self._hold(one) for one in path.iterdir()}
        else:
            self._contents[self._hold(path)] = path.read_bytes()

    def _hold(self, path: Path) -> int:
        if (inode := path.stat().st_ino) not in self._held:
            self._held[inode] = os.open(path, os.O_PATH)
        return inode

    def _restore(self, inode: int, path: Path) -> None:
        if not stat.S_ISDIR(os.fstat(self._held[inode]).st_mode):
            path.write_bytes(self._contents.get(inode, b""))
            return
        path.mkdir()
        for name, child in self._names.get(inode, {}).items():
            self._restore(child, path / name)
