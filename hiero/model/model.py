"""The public face of an open model. The manual's Python page describes all of it."""

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Self, TypeVar

from hiero.corpus.inputs import TextPair
from hiero.errors import InputError
from hiero.model.engine import Engine
from hiero.search.results import Translation
from hiero.settings import DecodeOptions, TextFormat, XmlInput
from hiero.store.sqlite.connection import ReplacedError

_Result = TypeVar("_Result")


class Model:
    """Each call sees all that any process had finished writing before it. Not for two threads."""

    def __init__(self, path: str | os.PathLike[str], options: DecodeOptions | None = None) -> None:
        self._engine = Engine(path, options)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._engine.close()

    def translate(
        self,
        text: str,
        *,
        nbest: int = 0,
        explain: bool = False,
        terms: Mapping[str, str] | None = None,
        format: TextFormat | None = None,
        xml_input: XmlInput | None = None,
    ) -> Translation:
        """Translates one line. The source words of `terms` come out as their targets."""
        _check_text(text, *(terms or ()), *(terms or {}).values())
        return _despite_replacement(
            lambda: self._engine.translate(
                text, nbest=nbest, explain=explain, terms=terms, format=format, xml_input=xml_input
            )
        )

    def learn(
        self, source: str, target: str, *, alignment: str | None = None, weight: int = 1
    ) -> None:
        """Adds a pair's rules, and from now on translates `source` as `target`."""
        from hiero.model import teaching

        _check_text(source, target, alignment or "")
        alignments = () if alignment is None else (alignment,)
        teaching.learn(self._engine, TextPair(source, (target,), alignments), weight)

    def forget(self, source: str, target: str) -> None:
        """Takes out the copy of a pair that was added last, however it was added."""
        from hiero.model import teaching

        _check_text(source, target)
        teaching.forget(self._engine, TextPair(source, (target,)))

    def stats(self) -> dict[str, int]:
        return _despite_replacement(self._engine.stats)

    def backup(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Writes a whole copy as of one moment. With `force` it may replace another model."""
        from hiero.model.backup import back_up

        _despite_replacement(lambda: back_up(self._engine, Path(path), force))


def _despite_replacement(read: Callable[[], _Result]) -> _Result:
    """The grammar may be replaced between the check for that and the reading."""
    for _ in range(3):
        with suppress(ReplacedError):
            return read()
    return read()


def _check_text(*texts: str) -> None:
    for text in texts:
        try:
            text.encode()
        except UnicodeEncodeError:
            raise InputError("the text is not valid Unicode: it has a lone surrogate") from None
