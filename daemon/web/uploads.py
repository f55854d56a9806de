"""Keeps the files that are being translated within the front end's memory."""

import asyncio
import contextlib
import zipfile
from io import BytesIO

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.web.fields import Upload
from hiero.documents.detection import format_to_fill
from hiero.text.sizes import parsing_bytes

_FILES_AT_ONCE = 2
_BYTES_PER_BYTE, _BYTES_PER_LINE, _BYTES_PER_MESSAGE = 12, 200, 1200
"""What a file takes with its texts and their translations, besides the parsing of its markup."""
_BYTES_PER_ZIPPED_BYTE = 20


class Uploads:
    def __init__(self, room: int | None) -> None:
        """`room` is the bytes that `--memory` leaves for files, or None if it is not given."""
        self._room = room
        self.turns = asyncio.Semaphore(_FILES_AT_ONCE if room is None else 1)
        """A file holds one while it is read and translated. Others wait unread."""

    def require_room(self, upload: Upload) -> None:
        if self._room is None:
            return
        data, format = upload.data, format_to_fill(upload.name, upload.data)
        needed = _BYTES_PER_BYTE * len(data) + _BYTES_PER_LINE * data.count(b"\n")
        needed += _BYTES_PER_MESSAGE * data.count(b"msgid")
        if format.has_entries and format.name not in ("po", "xliff"):
            needed += _BYTES_PER_MESSAGE * (data.count(b"\n") + data.count(b","))
        elif data.startswith(b"PK"):
            needed += _BYTES_PER_ZIPPED_BYTE * _xml_bytes(data)
        is_markdown = format.name == "markdown"
        needed += parsing_bytes(data.decode("latin-1"), "markdown" if is_markdown else None)
        if needed > self._room:
            raise RequestError(
                "too_large",
                f"{upload.name}: may take {(needed >> 20) + 1}M, but --memory leaves "
                f"{self._room >> 20}M for a file; use hiero pretranslate",
            )


def _xml_bytes(archive: bytes) -> int:
    """The unpacked size of a document's XML. Filling reports an archive that is damaged."""
    with contextlib.suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        members = zipfile.ZipFile(BytesIO(archive)).infolist()
        return sum(one.file_size for one in members if one.filename.endswith(".xml"))
    return 0
