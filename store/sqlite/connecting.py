"""Choosing a safe kind of connection, from a grammar's permissions, file system and log."""

import os
import sqlite3
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

from hiero.errors import HieroError, ModelError
from hiero.files import folder_locked
from hiero.store.sqlite.connection import READ_ONLY, Connection, FrozenConnection, ReplacedError
from hiero.store.sqlite.log import Log
from hiero.store.sqlite.log_index import LogIndex, index_path
from hiero.store.sqlite.main_file import MainFile
from hiero.store.sqlite.mounts import network_file_system
from hiero.store.sqlite.nonces import limit_cache
from hiero.store.sqlite.pragmas import SYNCHRONOUS_FULL, set_pragma
from hiero.store.sqlite.shared_connection import SharedConnection

_OLDEST_SQLITE = (3, 31, 0)  # The first with `PRAGMA trusted_schema`.
_LONGEST_PATH_BYTES = 512 - len("-journal")
_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN)


def connect(path: Path, *, create: bool = False) -> Connection:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        needed = ".".join(map(str, _OLDEST_SQLITE))
        raise HieroError(
            f"hiero needs SQLite {needed} or later, but this Python has {sqlite3.sqlite_version}"
        )
    if (length := len(os.fsencode(path.resolve()))) > _LONGEST_PATH_BYTES:
        raise ModelError(
            f"{path}: its full path has {length} bytes, but SQLite takes {_LONGEST_PATH_BYTES}; "
            "move the model to a shorter path"
        )
    if create:
        path.touch()
    with ExitStack() as on_failure:
        file = MainFile(path)
        on_failure.callback(file.close)
        connection = Connection(file, None) if create else _choose(file)
        on_failure.callback(connection.close)
        set_pragma(connection.raw, "trusted_schema", 0)
        set_pragma(connection.raw, "cell_size_check", 1)  # A damaged page then gives an error.
        if not create:
            set_pragma(connection.raw, "synchronous", SYNCHRONOUS_FULL)
            limit_cache(connection.raw)
        on_failure.pop_all()
    return connection


def lacks_log(connection: Connection) -> bool:
    """Whether a finished grammar has a rollback journal, though its disk would allow the log."""
    file = connection.file
    is_plain = type(connection) is Connection and file.has_rollback_journal()
    return is_plain and not _unsafe_file_system(file.path)


def _unsafe_file_system(path: Path) -> str | None:
    return None if os.environ.get("HIERO_SINGLE_HOST") == "1" else network_file_system(path)


def _choose(file: MainFile) -> Connection:
    log = Log(file.path)
    paths = file.path, file.path.parent, log.path, index_path(file.path)
    refusal = READ_ONLY if any(map(_is_protected, paths)) else None
    # The file has no header, so it may be half copied. SQLite would delete the log of an empty
    # file.
    if file.nonce() is None:
        return FrozenConnection(file, READ_ONLY)
    if file.has_rollback_journal() and not log.size():
        return Connection(file, refusal)
    try:
        file.keep_log()
    except OSError as error:
        return FrozenConnection(file, f"{READ_ONLY}, since it cannot be locked: {error.strerror}")
    if kind := _unsafe_file_system(file.path):
        return FrozenConnection(
            file,
            f"{READ_ONLY} on a network file system ({kind}), where updates are not safe; "
            "copy it to a local disk, or set HIERO_SINGLE_HOST=1 if no other machine opens it",
        )
    return _for_reader(file, log) if refusal else _for_writer(file, log)


def _is_protected(path: Path) -> bool:
    """Whether the path exists and may not be written.

    Access is tested twice, since the log may be created or removed between the calls.
    """
    may_write = partial(os.access, path, os.W_OK, effective_ids=True)
    return not may_write() and path.exists() and not may_write()


def _for_reader(file: MainFile, log: Log) -> Connection:
    """Connects a process that may not write.

    It must create no log or index: it would own them, and the model's owner could not write them.
    """
    with suppress(FileNotFoundError, PermissionError), ExitStack() as unless_shared:
        if os.access(log.path, os.R_OK, effective_ids=True):
            index = LogIndex(file, log, writable=False)
            unless_shared.callback(index.close)
            if _belong_together(file, log, index):
                with suppress(ReplacedError):  # A writer died while it was building the index.
                    connection = SharedConnection(file, READ_ONLY, index)
                    unless_shared.pop_all()
                    return connection
    try:
        return FrozenConnection(file, READ_ONLY)
    except PermissionError:
        raise ModelError(
            f"{log.path}: it holds the latest updates, but this user may not read it"
        ) from None


def _for_writer(file: MainFile, log: Log) -> Connection:
    index = _existing_index(file, log)
    if not _belong_together(file, log, index):
        index = _discard_stale_files(file, log, index)
        if file.has_rollback_journal() and not log.size():
            raise ReplacedError(file.path)  # The caller retries, and gets a plain `Connection`.
    try:
        return SharedConnection(file, None, index)
    except BaseException as error:
        if index:
            index.close()
        if getattr(error, "sqlite_errorcode", 0) & 0xFF not in _NO_ROOM:
            raise
        cause = f"its log cannot be opened ({error}); the disk may be full"
        return FrozenConnection(file, f"{READ_ONLY} for now, since {cause}", for_now=True)


def _discard_stale_files(file: MainFile, log: Log, index: LogIndex | None) -> LogIndex | None:
    """Clears away a log or index that belongs to a replaced grammar file.

    Processes that still use them notice, and open the new file. Returns the index if it turns out
    to be valid.
    """
    if index:
        index.close()
    with folder_locked(file.path.parent):
        if not file.is_in_place():
            raise ReplacedError(file.path)
        index = _existing_index(file, log)
        if _belong_together(file, log, index):  # Another process has cleared them already.
            return index
        if index:
            index.path.unlink()
            index.close()
        if not log.fits(file.nonce()):
            log.set_aside()
    return None


def _existing_index(file: MainFile, log: Log) -> LogIndex | None:
    try:
        return LogIndex(file, log, writable=True)
    except FileNotFoundError:
        return None


def _belong_together(file: MainFile, log: Log, index: LogIndex | None) -> bool:
    """Whether the log, and its index if that is in use, belong to this grammar file."""
    if index and index.is_in_use() and (state := index.read()).is_signed:
        return index.signature_matches(state)
    return log.fits(file.nonce())
