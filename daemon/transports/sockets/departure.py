"""Tells a client that has left from one that has only finished sending, and still reads."""

import select
import socket
import sys
from asyncio.trsock import TransportSocket
from contextlib import suppress
from pathlib import Path

_TABLES: dict[int, Path] = {
    socket.AF_INET: Path("/proc/net/tcp"),
    socket.AF_INET6: Path("/proc/net/tcp6"),
}
_INODE_COLUMN = 9


def has_left(connection: TransportSocket) -> bool:
    """False for a TCP client on another machine, since both cases look alike until a reply."""
    poller = select.poll()
    poller.register(connection.fileno(), select.POLLRDHUP)
    for _, events in poller.poll(0):
        return bool(events & (select.POLLHUP | select.POLLERR)) or _is_orphan(connection)
    return False


def _is_orphan(connection: TransportSocket) -> bool:
    """Whether the other end is a TCP socket of this machine that no process holds any more."""
    if connection.family not in _TABLES:
        return False
    with suppress(OSError), _TABLES[connection.family].open(encoding="ascii") as table:
        ends = connection.getpeername(), connection.getsockname()
        wanted = [_as_listed(connection.family, *end[:2]) for end in ends]
        return any(
            row[1:3] == wanted and row[_INODE_COLUMN] == "0" for row in map(str.split, table)
        )
    return False


def _as_listed(family: int, host: str, port: int) -> str:
    """An address as the kernel lists it: 32-bit words in the machine's own byte order."""
    packed = socket.inet_pton(family, host.partition("%")[0])
    words = (int.from_bytes(packed[at : at + 4], sys.byteorder) for at in range(0, len(packed), 4))
    return "".join(f"{word:08X}" for word in words) + f":{port:04X}"
