"""The public face of an open model. The manual's Python page describes all of it."""

import inspect
import os
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Concatenate, ParamSpec, Self, TypeVar

from hiero.corpus.inputs import TextPair
from hiero.corpus.plurals import CATEGORIES, with_category
from hiero.errors import InputError
from hiero.model.base import Base
from hiero.model.bases import Bases
from hiero.model.files.folder import ModelFolder
from hiero.model.project import Project
from hiero.settings import DecodeOptions, PluralCategory
from hiero.store.sqlite.connection import ReplacedError
from hiero.store.versions import format_version
from hiero.translation.request import Request
from hiero.translation.results import Translation

_Result = TypeVar("_Result")
_Fields = ParamSpec("_Fields")


def _takes_fields_of(
    build: Callable[_Fields, Request],
) -> Callable[
    [Callable[["Model", Request], Translation]],
    Callable[Concatenate["Model", _Fields], Translation],
]:
    """Gives a method the fields of `Request` as arguments, so that they are listed only once."""

    def decorate(
        method: Callable[["Model", Request], Translation],
    ) -> Callable[Concatenate["Model", _Fields], Translation]:
        @wraps(method)
        def with_fields(
            self: "Model", /, *args: _Fields.args, **kwargs: _Fields.kwargs
        ) -> Translation:
            return method(self, build(*args, **kwargs))

        signature = inspect.signature(method)
        parameters = signature.parameters["self"], *inspect.signature(build).parameters.values()
        vars(with_fields)["__signature__"] = signature.replace(parameters=parameters)
        return with_fields

    return decorate


class Model:
    """Each call sees all that any process had finished writing before it. It is for one thread."""

    def __init__(self, path: str | os.PathLike[str], options: DecodeOptions | None = None) -> None:
        self._project = Project(ModelFolder(path), options or DecodeOptions(), Bases())

    @property
    def project(self) -> Project:
        """What a user has taught, brought up to date. Not part of the public API."""
        self._project.refresh()
        return self._project

    @property
    def base(self) -> Base:
        """What training made, brought up to date. Not part of the public API."""
        return self.project.base

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._project.close()

    @_takes_fields_of(Request)
    def translate(self, request: Request) -> Translation:
        """Translates one text. The source words of `terms` come out as their targets."""
        terms = request.terms or {}
        _check_text(request.text, *terms, *terms.values(), request.context or "")
        _checked(request.plural)
        if not 0 <= request.min_confidence <= 1:
            raise InputError("min_confidence must be a number from 0 to 1")
        return _despite_replacement(lambda: self.project.translate(request))

    def repeated(self, request: Request, sent_at: float) -> Translation | None:
        """As `Project.repeated`, which checks no file. Not part of the public API."""
        return self._project.repeated(request, sent_at)

    def learn(
        self,
        source: str,
        target: str,
        *,
        alignment: str | None = None,
        weight: int = 1,
        context: str | None = None,
        plural: PluralCategory | None = None,
    ) -> None:
        """Adds a pair's rules, and from now on translates `source` as `target`."""
        from hiero.model import teaching

        _check_text(source, target, alignment or "", context or "")
        alignments = () if alignment is None else (alignment,)
        context = with_category(context, _checked(plural))
        teaching.learn(self.project, TextPair(source, (target,), alignments, "", context), weight)

    def forget(
        self,
        source: str,
        target: str,
        *,
        context: str | None = None,
        plural: PluralCategory | None = None,
    ) -> None:
        """Undoes the latest `learn` of this very text, or else takes the pair out of the corpus."""
        from hiero.model import teaching

        _check_text(source, target, context or "")
        context = with_category(context, _checked(plural))
        teaching.forget(self.project, TextPair(source, (target,), context=context))

    def stats(self) -> dict[str, int]:
        return _despite_replacement(self._stats)

    def backup(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Writes a whole copy as of one moment. With `force` it may replace another model."""
        from hiero.model.files.backup import back_up

        folder = self._project.folder
        _despite_replacement(lambda: back_up(folder, lambda: self.project.store, Path(path), force))

    def _stats(self) -> dict[str, int]:
        project = self.project
        base, store = project.base, project.base.store
        with project.reading():
            own = project.store.controls.sizes()
            return {
                "format_version": format_version(project.store.database),
                "rules": store.state.rules,
                "pairs": store.state.pairs + (own["taught_pairs"] if project.is_separate else 0),
                "changed_pairs": store.state.changed_pairs,
                "tiers": len(store.tier_ids()),
                **own,
                "cache_bytes": base.cache_bytes,
                "cache_budget": base.scoring.plan.cache_bytes,
            }


class SharingModel(Model):
    """A model that opens its base only if no other model with the same `bases` has."""

    def __init__(self, path: Path, options: DecodeOptions, bases: Bases) -> None:
        self._project = Project(ModelFolder(path), options, bases)


def _despite_replacement(read: Callable[[], _Result]) -> _Result:
    """Tries again if another process replaces the grammar after `refresh` has looked at it."""
    for _ in range(3):
        with suppress(ReplacedError):
            return read()
    return read()


def _checked(plural: str | None) -> str | None:
    if plural is not None and plural not in CATEGORIES:
        raise InputError(f"plural must be one of {', '.join(CATEGORIES)}")
    return plural


def _check_text(*texts: str) -> None:
    for text in texts:
        try:
            text.encode()
        except UnicodeEncodeError:
            raise InputError("the text is not valid Unicode: it has a lone surrogate") from None
