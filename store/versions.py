"""Creating a grammar's tables, and opening a grammar of any format version."""

from collections.abc import Callable
from pathlib import Path

from hiero.errors import HieroError, ModelError
from hiero.store.base.state import StateRow
from hiero.store.sqlite.database import Database
from hiero.store.store import Store

FORMAT_VERSION = 3
_FORMAT_2 = 2
_APPLICATION_ID = int.from_bytes(b"hier")
_PAGE_BYTES = 1024  # Small pages waste little around blocks of a few kilobytes.


def create_database(path: Path, version: int = FORMAT_VERSION) -> Database:
    """Creates an empty grammar, which `open_store` refuses until `mark_finished` is called."""
    database = Database(path, create=True)
    with database.reporting_errors():
        database.pragma(f"page_size = {_PAGE_BYTES}")
        database.pragma("auto_vacuum = INCREMENTAL")
        database.pragma("journal_mode = MEMORY")  # An unfinished grammar is worthless anyway.
    _migrate(database, version, lambda: None)
    return database


def mark_finished(database: Database) -> None:
    with database.reporting_errors():
        database.pragma("journal_mode = WAL")
        database.pragma(f"application_id = {_APPLICATION_ID}")


def open_store(path: Path) -> Store:
    database = Database(path)
    try:
        with database.reporting_errors():
            version = _version(database)
            database.pragma("synchronous = FULL")
            return Store(database) if version == FORMAT_VERSION else _open_older(database, version)
    except BaseException:
        database.close()
        raise


def _version(database: Database) -> int:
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


def _open_older(database: Database, version: int) -> Store:
    """Migrates the grammar. If it cannot be written, format 2 is opened read-only instead."""
    from hiero.store import format_2

    found = f"{database.path}: format version {version}"
    if not database.writable:
        if version == _FORMAT_2:
            return format_2.ReadOnlyStore(database)
        raise ModelError(
            f"{found} must be migrated to {FORMAT_VERSION}, but the model is read-only; "
            "run `hiero info` on it once with write access"
        )
    from alembic.util import CommandError

    def carry_over() -> None:
        format_2.carry_over(database)
        StateRow(database).add()  # The new revision makes read-only readers reopen it.

    try:
        _migrate(database, FORMAT_VERSION, carry_over)
    except CommandError as error:
        raise ModelError(f"{found} cannot be migrated: {error}") from error
    except HieroError as error:
        if isinstance(error, ModelError) or version != _FORMAT_2:
            raise
        # The disk is full, which need not stop translating.
        database.refuse_writes(f"there is no room to migrate it to format {FORMAT_VERSION}")
        return format_2.ReadOnlyStore(database)
    return Store(database)


def _migrate(database: Database, version: int, carry_over: Callable[[], None]) -> None:
    from alembic import command
    from alembic.config import Config

    import hiero.migrations

    connection = database.sqlalchemy_connection()
    config = Config(attributes={"connection": connection, "carry_over": carry_over})
    location = str(Path(hiero.migrations.__file__).parent)
    config.set_main_option("script_location", location.replace("%", "%%"))
    # Unless SQLAlchemy knows of a transaction, Alembic commits before the version is recorded.
    with database.writing(), connection.begin():
        command.upgrade(config, str(version))
        database.pragma(f"user_version = {version}")
