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
    local: bool
    """Whether only this machine can connect."""
    file: tuple[Path, os.stat_result] | None = None

    def close(self) -> None:
        self.remove_file()
        self.socket.close()

    def remove_file(self) -> None:
        """Spares a successor's file, which once the socket is closed could pass for ours."""
        if self.file is not None and self.socket.fileno() >= 0:
            path, ours = self.file
            with contextlib.suppress(FileNotFoundError):
                if os.path.samestat(path.lstat(), ours):
                    path.unlink()


def listen_on_file(path: Path) -> Listener:
    """A Unix socket that only its owner can use."""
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
    """Port zero takes any free one, which the listener's name then gives."""
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        server = socket.create_server(address, family=family, backlog=MAX_CONNECTIONS)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot listen on {host}:{port}: {cause}") from error
    # Connections inherit both: replies leave at once, and a vanished client frees its place.
    server.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    server.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    host, port = server.getsockname()[:2]
    name = f"[{host}]:{port}" if family == socket.AF_INET6 else f"{host}:{port}"
    return Listener(server, name, local=ipaddress.ip_address(host).is_loopback)


def _remove_if_stale(path: Path) -> None:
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
