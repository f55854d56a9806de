"""Creating a grammar's tables, and opening a grammar of any format version."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from hiero.errors import HieroError, ModelError
from hiero.settings import ModelSettings
from hiero.store.base.state import StateRow
from hiero.store.checksums import RowChecksums
from hiero.store.sqlite.database import Database
from hiero.store.store import CHECKSUMS_FORMAT, Store

FORMAT_VERSION = 5
_FORMAT_2 = 2
_OLDEST_READ_AS_IT_IS = 3
"""Opening a grammar migrates it only this far. Its first update migrates it the rest of the way."""
_APPLICATION_ID = int.from_bytes(b"hier")
_PAGE_BYTES = 1024  # Small pages waste little around blocks of a few kilobytes.
_BUILDING_CACHE_KIBIBYTES = 16 << 10


def create_database(path: Path, settings: ModelSettings) -> Database:
    """Creates an empty grammar, which `open_store` refuses until `mark_finished` is called."""
    database = Database(path, create=True)
    with database.reporting_errors():
        database.pragma(f"page_size = {_PAGE_BYTES}")
        database.pragma("auto_vacuum = INCREMENTAL")
    _migrate(database, FORMAT_VERSION, lambda: None)
    with database.writing():
        StateRow(database).create(settings)
        RowChecksums(database).record_all()
    return database


def open_unfinished(path: Path) -> Database:
    """Opens what `create_database` made, in this run or in one that was interrupted."""
    database = Database(path, create=True)
    # SQLite would take the nonce in the header for the size of its cache.
    database.limit_cache(_BUILDING_CACHE_KIBIBYTES)
    return database


def mark_finished(database: Database) -> None:
    with database.reporting_errors():
        database.set_pragma("journal_mode", "wal")
        database.set_pragma("application_id", _APPLICATION_ID)


def open_store(
    path: Path, upgrade_files: Callable[[], None] = lambda: None, *, may_migrate: bool = True
) -> Store:
    """`upgrade_files` is called before the store's first write, while it holds the write lock."""
    database = Database(path)

    def upgrade() -> None:
        if (version := format_version(database)) < FORMAT_VERSION:
            if version == CHECKSUMS_FORMAT:  # The new checksums would hide any damage.
                with database.reading():
                    Store(database).checksums.verify_rows()
            _migrate(database, FORMAT_VERSION, partial(_complete, database, version))
        upgrade_files()

    try:
        with database.reporting_errors():
            version = format_version(database)
            if version < _OLDEST_READ_AS_IT_IS and not may_migrate:
                database.refuse_writes("a project's base is only read")
            if version < _OLDEST_READ_AS_IT_IS and (shown := _migrate_oldest(database, version)):
                return shown
            return Store(database, upgrade)
    except BaseException:
        database.close()
        raise


def format_version(database: Database) -> int:
    with database.reading():
        application, version = map(database.pragma, ("application_id", "user_version"))
    if application != _APPLICATION_ID:
        raise ModelError(f"{database.path}: not a hiero grammar, or one that was never finished")
    if version > FORMAT_VERSION:
        raise ModelError(
            f"{database.path}: format version {version} is newer than this hiero's "
            f"{FORMAT_VERSION}; upgrade hiero"
        )
    return int(version)


def _complete(database: Database, old_version: int) -> None:
    """Fills the tables that a grammar of format 3 or 4 has just gained."""
    store = Store(database)
    if old_version < CHECKSUMS_FORMAT:
        store.teachings.reconstruct()
    store.state_row.add()  # The new revision tells readers of the new format.
    store.checksums.record_all()


def _migrate_oldest(database: Database, version: int) -> Store | None:
    """Migrates a grammar of format 2 or older. If it cannot, returns a read-only view of it."""
    from hiero.store import format_2

    found = f"{database.path}: format version {version}"
    if not database.writable:
        if version == _FORMAT_2:
            return format_2.ReadOnlyStore(database)
        raise ModelError(
            f"{found} must be migrated, but the model is read-only; "
            "run `hiero info` on it once with write access"
        )

    def carry_over() -> None:
        format_2.carry_over(database)
        StateRow(database).add()  # The new revision makes read-only readers reopen it.

    try:
        _migrate(database, _OLDEST_READ_AS_IT_IS, carry_over)
    except HieroError as error:
        if isinstance(error, ModelError) or version != _FORMAT_2:
            raise
        # The disk is full, which need not stop translating.
        database.refuse_writes("there is no room to migrate it")
        return format_2.ReadOnlyStore(database)
    return None


def _migrate(database: Database, version: int, carry_over: Callable[[], None]) -> None:
    from alembic import command
    from alembic.config import Config
    from alembic.util import CommandError

    import hiero.migrations

    connection = database.sqlalchemy_connection()
    config = Config(attributes={"connection": connection, "carry_over": carry_over})
    location = str(Path(hiero.migrations.__file__).parent)
    config.set_main_option("script_location", location.replace("%", "%%"))
    # Unless SQLAlchemy knows of a transaction, Alembic commits before the version is recorded.
    with database.writing(), connection.begin():
        if (found := database.pragma("user_version")) >= version:
            return  # Another process has migrated it meanwhile.
        try:
            command.upgrade(config, str(version))
        except CommandError as error:
            cause = f"format version {found} cannot be migrated: {error}"
            raise ModelError(f"{database.path}: {cause}") from error
        database.set_pragma("user_version", version)
