"""How long a front end waits for its workers, and keeps them waiting."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Patience:
    """Times are in seconds, and zero is no limit."""

    timeout: float
    """How long one translation may take."""
    idle_seconds: float
    """How long a worker may go without work before it ends."""
    kept_workers: int = 0
    """How many translating workers stay, however idle they are."""
