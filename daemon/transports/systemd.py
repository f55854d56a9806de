"""What systemd hands to a service, and what the service tells it (see sd_notify(3))."""

import contextlib
import os
import socket
import time
from dataclasses import dataclass
from typing import Self

from hiero.daemon.transports.listening import Listener, adopt

_FIRST_DESCRIPTOR = 3


def activated_sockets() -> list[tuple[str, Listener]]:
    """The listening sockets that were passed to this process, each after its name."""
    owner, count, names = (os.environ.pop(f"LISTEN_{one}", "") for one in ("PID", "FDS", "FDNAMES"))
    if owner != str(os.getpid()) or not count.isdecimal():
        return []
    named = dict(enumerate(names.split(":")))
    return [(named.get(at, ""), adopt(_FIRST_DESCRIPTOR + at)) for at in range(int(count))]


@dataclass(frozen=True)
class Supervisor:
    """The service manager. If there is none, notices go nowhere."""

    address: str
    watchdog_seconds: float
    """How long it waits for a sign of life, or zero if it wants none."""

    @classmethod
    def from_environment(cls) -> Self:
        """Takes the variables out of the environment, since they are not meant for the workers."""
        address, period = (os.environ.pop(name, "") for name in ("NOTIFY_SOCKET", "WATCHDOG_USEC"))
        is_watched = os.environ.pop("WATCHDOG_PID", str(os.getpid())) == str(os.getpid())
        return cls(address, int(period) / 1e6 if is_watched and period.isdecimal() else 0)

    def notify(self, state: str) -> None:
        """`state` is READY, RELOADING, STOPPING or WATCHDOG."""
        if not self.address:
            return
        now = f"\nMONOTONIC_USEC={time.monotonic_ns() // 1000}" if state == "RELOADING" else ""
        address = f"\0{self.address[1:]}" if self.address.startswith("@") else self.address
        with (
            socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender,
            contextlib.suppress(OSError),
        ):
            sender.sendto(f"{state}=1{now}".encode(), socket.MSG_DONTWAIT, address)
