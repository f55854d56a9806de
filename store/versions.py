"""Making a grammar's tables, and opening one of any format version."""

from pathlib import Path

from hiero.errors import ModelError
from hiero.store.database import Database
from hiero.store.folder import ModelFolder

FORMAT_VERSION = 2
_APPLICATION_ID = int.from_bytes(b"hier")
_PAGE_BYTES = 1024  # Small pages waste little around blocks of a few kilobytes.


def create_database(path: Path, version: int = FORMAT_VERSION) -> Database:
    """An empty grammar, which does not open until `mark_finished`."""
    database = Database(path, create=True)
    with database.reporting_errors():
        database.pragma(f"page_size = {_PAGE_BYTES}")
        database.pragma("auto_vacuum = INCREMENTAL")
        database.pragma("journal_mode = MEMORY")  # An unfinished grammar is worthless anyway.
    migrate(database, version)
    return database


def mark_finished(database: Database) -> None:
    with database.reporting_errors():
        database.pragma("journal_mode = WAL")
        database.pragma(f"application_id = {_APPLICATION_ID}")


def open_database(folder: ModelFolder) -> Database:
    if not folder.grammar.is_file():
        cause = (
            f"there is no {folder.grammar.name} in it" if folder.path.is_dir() else "no such folder"
        )
        raise ModelError(f"{folder.path}: not a model: {cause}")
    database = Database(folder.grammar)
    try:
        with database.reporting_errors():
            _bring_up_to_date(database)
            database.pragma("synchronous = FULL")
    except BaseException:
        database.close()
        raise
    return database


def migrate(database: Database, version: int) -> None:
    from alembic import command
    from alembic.config import Config

    import hiero.migrations

    config = Config(attributes={"connection": database.connection})
    location = str(Path(hiero.migrations.__file__).parent)
    config.set_main_option("script_location", location.replace("%", "%%"))
    with database.writing():
        command.upgrade(config, str(version))
        database.pragma(f"user_version = {version}")


def _bring_up_to_date(database: Database) -> None:
    if database.pragma("application_id") != _APPLICATION_ID:
        raise ModelError(f"{database.path}: not a hiero grammar, or one that was never finished")
    version = database.pragma("user_version")
    if version == FORMAT_VERSION:
        return
    found = f"{database.path}: format version {version}"
    if version > FORMAT_VERSION:
        raise ModelError(f"{found} is newer than this hiero's {FORMAT_VERSION}; upgrade hiero")
    if not database.writable:
        raise ModelError(
            f"{found} must be migrated to {FORMAT_VERSION}, but the model is read-only; "
            "run `hiero info` on it once with write access"
        )
    from alembic.util import CommandError

    try:
        migrate(database, FORMAT_VERSION)
    except CommandError as error:
        raise ModelError(f"{found} cannot be migrated: {error}") from error
