"""Opens the sockets that `hiero serve` listens on."""

import contextlib
import ipaddress
import os
import socket
import stat
from dataclasses import dataclass
from pathlib import Path

from hiero.daemon.protocol.limits import MAX_CONNECTIONS
from hiero.errors import InputError


@dataclass(frozen=True)
class Listener:
    socket: socket.socket
    name: str
    """The address as it is shown to users: a path, or a host and a port."""
    local: bool
    """Whether only this machine can connect."""
    file: tuple[Path, os.stat_result] | None = None
    """A Unix socket's path, and its file's status when it was made."""

    @property
    def port(self) -> int | None:
        """None for a Unix socket."""
        return None if self.socket.family == socket.AF_UNIX else int(self.name.rpartition(":")[2])

    def close(self) -> None:
        self.remove_file()
        self.socket.close()

    def remove_file(self) -> None:
        """Removes the Unix socket's file, unless a later server has put its own there.

        This must precede closing the socket, after which another file could reuse its inode.
        """
        if self.file is not None and self.socket.fileno() >= 0:
            path, ours = self.file
            with contextlib.suppress(FileNotFoundError):
                if os.path.samestat(path.lstat(), ours):
                    path.unlink()


def listen_on_file(path: Path) -> Listener:
    """Listens on a Unix socket that only its owner can use."""
    server = socket.socket(socket.AF_UNIX)
    mask = os.umask(0o177)
    try:
        _remove_if_stale(path)
        server.bind(os.fspath(path))
        server.listen(MAX_CONNECTIONS)
        return Listener(server, str(path), local=True, file=(path, path.lstat()))
    except OSError as error:
        server.close()
        raise InputError(f"cannot listen on {path}: {error.strerror or error}") from error
    finally:
        os.umask(mask)


def listen_on_port(host: str, port: int) -> Listener:
    """Listens on a TCP port. Port zero takes any free one, which the listener's name then gives."""
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        server = socket.create_server(address, family=family, backlog=MAX_CONNECTIONS)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot listen on {host}:{port}: {cause}") from error
    return _on_port(server)


def adopt(descriptor: int) -> Listener:
    """Takes a socket that another process listens on. Its file, if any, stays that process's."""
    try:
        server = socket.socket(fileno=descriptor)
        server.set_inheritable(False)
        is_listening = server.getsockopt(socket.SOL_SOCKET, socket.SO_ACCEPTCONN)
    except OSError as error:
        raise InputError(
            f"cannot use the passed descriptor {descriptor}: {error.strerror}"
        ) from None
    if not is_listening or server.type != socket.SOCK_STREAM:
        raise InputError("a passed socket must be a ListenStream, with Accept=no")
    if server.family != socket.AF_UNIX:
        return _on_port(server)
    return Listener(server, os.fsdecode(server.getsockname()).replace("\0", "@"), local=True)


def _on_port(server: socket.socket) -> Listener:
    # Connections inherit both options: replies leave at once, and vanished clients are dropped.
    server.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    server.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    host, port = server.getsockname()[:2]
    name = f"[{host}]:{port}" if server.family == socket.AF_INET6 else f"{host}:{port}"
    return Listener(server, name, local=ipaddress.ip_address(host).is_loopback)


def _remove_if_stale(path: Path) -> None:
    """Removes a socket file on which nobody listens. Raises if anything else is at `path`."""
    try:
        mode = path.lstat().st_mode
    except FileNotFoundError:
        return
    if not stat.S_ISSOCK(mode):
        raise FileExistsError("it exists and is not a socket")
    with socket.socket(socket.AF_UNIX) as probe:
        probe.setblocking(False)
        try:
            with contextlib.suppress(BlockingIOError):
                probe.connect(os.fspath(path))
        except ConnectionRefusedError:
            path.unlink()
            return
    raise FileExistsError("another server is using it")
