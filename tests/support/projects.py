"""Projects and updates, made as an operator makes them."""

import json
from pathlib import Path

from commands import call_hiero

from hiero import Model


def succeed(*args: object):
    done = call_hiero(*args)
    assert done.returncode == 0, done.stderr
    return done


def write_pairs(path: Path, pairs) -> Path:
    path.write_text("".join(f"{source} ||| {target}\n" for source, target in pairs), "utf-8")
    return path


def make_project(path: Path, base: Path, pairs=(), *more: object) -> Path:
    corpus = ("--corpus", write_pairs(path.with_suffix(".txt"), pairs)) if pairs else ()
    succeed("train", path, "--base", base, *corpus, *more)
    return path


def update(model: Path, pairs, *more: object):
    return succeed(
        "update", model, "--corpus", write_pairs(model.with_suffix(".txt"), pairs), *more
    )


def translated(model: Path, text: str, **options) -> str:
    with Model(model) as opened:
        return said(opened, text, **options)


def said(model: Model, text: str, **options) -> str:
    """A translation without the space that the example corpus has before a full stop."""
    return model.translate(text, **options).text.replace(" .", ".")


def log(model: Path) -> list[dict]:
    return json.loads(succeed("log", model, "--json").stdout)


def contents(folder: Path) -> dict[str, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file() and "sqlite-" not in path.name)
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}
