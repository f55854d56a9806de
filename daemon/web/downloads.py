"""Translated files that wait to be fetched."""

import asyncio
import secrets
import tempfile
from typing import IO

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.web.fields import Upload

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
        key, file = secrets.token_urlsafe(), tempfile.TemporaryFile()  # noqa: SIM115
        file.write(data)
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
