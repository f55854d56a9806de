"""The program of a worker process. Its argument is the descriptor of its channel."""

import contextlib
import socket
import sys

from hiero.daemon.channel import receive, send
from hiero.daemon.handler import answer
from hiero.errors import HieroError
from hiero.store.model import Model


def work(channel: socket.socket) -> None:
    """Opens the model, says None or why it could not, then answers until the channel closes."""
    path, options = receive(channel)
    try:
        model = Model(path, options)
    except (HieroError, OSError) as error:
        send(channel, str(error))
        return
    with model:
        send(channel, None)
        while True:
            send(channel, answer(model, receive(channel)))


if __name__ == "__main__":
    with (
        socket.socket(fileno=int(sys.argv[1])) as front_end,
        contextlib.suppress(EOFError, ConnectionError),
    ):
        work(front_end)
