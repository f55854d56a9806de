"""Running extraction and merging on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from hiero.errors import HieroError

_WAIT_SECONDS = 15


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    """Dask runs a task again if its worker dies, so tasks must be safe to repeat."""
    try:
        from distributed import Client, KilledWorker
        from distributed.comm.addressing import get_address_host_port
    except ImportError:
        raise HieroError("--scheduler needs Dask: pip install 'hiero-mt[cluster]'") from None
    try:
        get_address_host_port(address)  # A Client would hang on closing after a malformed one.
        client = Client(address, timeout=_WAIT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (ImportError, OSError, ValueError) as error:
        raise HieroError(f"{address}: cannot reach a Dask scheduler: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WAIT_SECONDS)
        except TimeoutError:
            raise HieroError(f"{address}: the scheduler has no workers") from None
        try:
            yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
        except KilledWorker:
            raise HieroError(f"{address}: one task's workers kept dying") from None
