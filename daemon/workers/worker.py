"""A worker process, as the front end holds it."""

import signal
import socket
import struct
import subprocess
import sys
from multiprocessing.connection import Connection

from hiero.daemon.protocol.models import Models

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_PATIENCE_SECONDS = 5


class Worker:
    def __init__(self, models: Models) -> None:
        self.ready = False
        self.channel, theirs = _open_channel()
        with theirs:
            try:
                self.channel.send(models)
                self._process = _spawn(theirs.fileno())
            except OSError:
                self.channel.close()
                raise
        self.pid = self._process.pid

    def kill(self) -> str:
        """Ends the process if it still runs, and says how it ended."""
        self.channel.close()
        self._process.kill()
        status = self._process.wait()
        return f"signal {-status}" if status < 0 else f"status {status}"

    def join(self) -> None:
        """With the channel closed, gives the process time to close its model."""
        try:
            self._process.wait(_PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            self.kill()


def _open_channel() -> tuple[Connection, socket.socket]:
    ours, theirs = socket.socketpair()
    # A message is sent only to a side that waits for it, so the front end may block on one;
    # but not for ever, should the worker freeze in the middle.
    for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        ours.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", _PATIENCE_SECONDS, 0))
    return Connection(ours.detach()), theirs


def _spawn(channel: int) -> subprocess.Popen[bytes]:
    # -P keeps a folder named hiero in the working directory from being imported.
    python = [sys.executable, "-P", "-X", f"utf8={sys.flags.utf8_mode}"]
    # The child inherits the mask, so a signal to the whole group lets it finish its request.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    try:
        return subprocess.Popen(
            [*python, "-m", "hiero.daemon.workers.main", str(channel)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            pass_fds=[channel],
        )
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
