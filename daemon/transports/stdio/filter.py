"""The text stream on stdin and stdout, answered by a function instead of a model."""

import functools
from collections.abc import Callable

from hiero.daemon.protocol.counters import Counters
from hiero.daemon.protocol.parsing import RequestParser
from hiero.daemon.protocol.replies import error_reply
from hiero.daemon.protocol.requests import Envelope, Reply
from hiero.daemon.protocol.session import Report, Session
from hiero.daemon.transports.stdio.source import Source
from hiero.daemon.transports.stdio.streams import StandardStreams
from hiero.errors import HieroError
from hiero.translation.request import Request


def filter_lines(rewrite: Callable[[str], str], report: Report) -> int:
    """Answers each line with `rewrite`, and gives the number of lines that failed."""
    session = Session(RequestParser(), Counters(1), report)
    streams = StandardStreams(session, Source())
    for _ in streams.arrivals():
        streams.answer_waiting(functools.partial(_answer, rewrite))
    return session.lost_lines


def _answer(rewrite: Callable[[str], str], envelope: Envelope) -> Reply:
    try:
        if isinstance(envelope.action, HieroError):
            raise envelope.action
        assert isinstance(envelope.action, Request)
        return Reply(f"{rewrite(envelope.action.text)}\n".encode())
    except HieroError as error:
        return error_reply(envelope, error)
