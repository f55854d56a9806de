"""The program of a worker process. Its argument is the descriptor of its channel."""

import contextlib
import sys
from multiprocessing.connection import Connection

from hiero.daemon.protocol.handler import answer, probe
from hiero.daemon.protocol.messages import never_wait_for_stderr
from hiero.daemon.protocol.models import open_models
from hiero.errors import HieroError


def work(channel: Connection) -> None:
    """Opens the models, then answers envelopes until the channel closes.

    The first message that it sends is None, or the reason why a model cannot translate.
    """
    wanted = channel.recv()
    with contextlib.ExitStack() as stack:
        try:
            models = stack.enter_context(open_models(wanted))
            for model in models:
                probe(model)
        except (HieroError, OSError) as error:
            channel.send(str(error))
            return
        channel.send(None)
        while True:
            channel.send(answer(models, channel.recv()))


if __name__ == "__main__":
    never_wait_for_stderr()
    with Connection(int(sys.argv[1])) as front_end, contextlib.suppress(EOFError, OSError):
        work(front_end)
