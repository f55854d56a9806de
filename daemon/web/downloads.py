"""Translated files that wait to be fetched."""

import asyncio
import secrets
import tempfile
from contextlib import ExitStack
from typing import IO

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.web.fields import Upload
from hiero.errors import DiskFullError

_KEPT_FILES = 32
_KEPT_SECONDS = 30 * 60


class Downloads:
    """Keeps each download in an unlinked temporary file, which never outlives the server."""

    def __init__(self) -> None:
        self._files: dict[str, tuple[str, IO[bytes]]] = {}

    def add(self, name: str, data: bytes) -> str:
        """Keeps a file, and returns the unguessable key by which it is fetched."""
        if len(self._files) >= _KEPT_FILES:
            self._drop(next(iter(self._files)))
        key = secrets.token_urlsafe()
        try:
            with ExitStack() as on_failure:
                file = on_failure.enter_context(tempfile.TemporaryFile())
                file.write(data)
                file.flush()
                on_failure.pop_all()
        except OSError as error:  # Python takes a full temporary folder for a missing one.
            cause = f"the temporary folder cannot hold the translated file: {error.strerror}"
            raise DiskFullError(cause) from None
        self._files[key] = name, file
        asyncio.get_running_loop().call_later(_KEPT_SECONDS, self._drop, key)
        return key

    def get(self, key: str) -> Upload:
        if key not in self._files:
            raise RequestError("not_found", "there is no such file, or it has expired")
        name, file = self._files[key]
        file.seek(0)
        return Upload(name, file.read())

    def _drop(self, key: str) -> None:
        if key in self._files:
            self._files.pop(key)[1].close()
