"""Writes the store's statements as SQL, into sql.py: `python -P -m hiero.tools.queries`."""

from pathlib import Path

from hiero.store.queries import statements

if __name__ == "__main__":
    path = Path(statements.__file__).with_name("sql.py")
    path.write_text(statements.compiled_module(), encoding="utf-8")
