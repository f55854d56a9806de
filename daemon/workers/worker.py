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
        """Whether the process has opened its models."""
        self.is_outdated = False
        """Whether it is to be replaced as soon as it has no job."""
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
        """Waits for the process to end after its channel was closed, and kills it if it is slow."""
        try:
            self._process.wait(_PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            self.kill()


def _open_channel() -> tuple[Connection, socket.socket]:
    """Returns the front end's connection and the worker's socket."""
    ours, theirs = socket.socketpair()
    # A message is sent only to a side that waits for it, so the front end can use blocking calls.
    # The timeouts free the front end if a worker freezes in the middle of a message.
    for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        ours.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", _PATIENCE_SECONDS, 0))
    return Connection(ours.detach()), theirs


def _spawn(channel: int) -> subprocess.Popen[bytes]:
    # -P keeps a folder named hiero in the working directory from being imported.
    python = [sys.executable, "-P", "-X", f"utf8={sys.flags.utf8_mode}"]
    # The worker inherits the mask, so it finishes its request if the process group is signalled.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, (*STOP_SIGNALS, signal.SIGHUP))
    try:
        return subprocess.Popen(
            [*python, "-m", "hiero.daemon.workers.main", str(channel)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            pass_fds=[channel],
        )
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
