"""The program of a worker process. Its argument is the descriptor of its channel."""

import contextlib
import sys
from multiprocessing.connection import Connection

from hiero.daemon.protocol.handler import answer
from hiero.daemon.protocol.models import open_models
from hiero.errors import HieroError


def work(channel: Connection) -> None:
    """Opens the models, then answers envelopes until the channel closes.

    The first message that it sends is None, or the reason why a model could not be opened.
    """
    wanted = channel.recv()
    with contextlib.ExitStack() as stack:
        try:
            models = stack.enter_context(open_models(wanted))
        except (HieroError, OSError) as error:
            channel.send(str(error))
            return
        channel.send(None)
        while True:
            channel.send(answer(models, channel.recv()))


if __name__ == "__main__":
    with Connection(int(sys.argv[1])) as front_end, contextlib.suppress(EOFError, OSError):
        work(front_end)
