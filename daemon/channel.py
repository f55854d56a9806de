"""Messages between the front end and a worker, over a socket pair that only they hold."""

import pickle
import socket
import struct
from typing import Any

_LENGTH = struct.Struct("=Q")
_READ_BYTES = 1 << 16


def send(channel: socket.socket, message: object) -> None:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    channel.sendall(_LENGTH.pack(len(data)) + data)


def receive(channel: socket.socket) -> Any:
    """The two sides take turns, so a read never runs into the next message."""
    data = bytearray()
    while len(data) < _LENGTH.size or len(data) < _LENGTH.size + _LENGTH.unpack_from(data)[0]:
        part = channel.recv(_READ_BYTES)
        if not part:
            raise EOFError
        data += part
    return pickle.loads(data[_LENGTH.size :])
