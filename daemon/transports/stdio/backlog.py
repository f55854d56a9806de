"""How many workers the input that is waiting on stdin could keep busy."""

import fcntl
import os
import stat
import sys
import termios

from hiero.daemon.protocol.framing import LineBuffer
from hiero.daemon.transports.stdio.source import STDIN

_BYTES_PER_WORKER = 8 << 10
"""The amount of text that takes longer to translate than a worker takes to start."""
_LEAST_LINES = 16
_FULL_PIPE_BYTES = 60 << 10
"""A pipe that holds this much is nearly full, since Linux gives it 64 KiB by default."""


def workers_worth_starting(lines: LineBuffer) -> int:
    """Counts the buffered `lines` and the unread input. The caller caps the result."""
    # Updates run one at a time, so a stream that has any gains nothing.
    has_updates = lines.count(b'"op"') and lines.count(b'"learn"') + lines.count(b'"forget"')
    if has_updates or lines.count(b"\n") < _LEAST_LINES:
        return 1
    status = os.fstat(STDIN)
    waiting = len(lines)
    if stat.S_ISREG(status.st_mode):
        waiting += status.st_size - os.lseek(STDIN, 0, os.SEEK_CUR)
    elif stat.S_ISFIFO(status.st_mode) or stat.S_ISSOCK(status.st_mode):
        unread = int.from_bytes(fcntl.ioctl(STDIN, termios.FIONREAD, bytes(4)), sys.byteorder)
        if unread >= _FULL_PIPE_BYTES:
            return sys.maxsize  # The writer is blocked, and may have any amount still to send.
        waiting += unread
    return max(waiting // _BYTES_PER_WORKER, 1)
