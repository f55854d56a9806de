"""The one request handler, behind stdin, sockets and HTTP alike."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from typing import assert_never

from hiero.corpus.inputs import TextPair
from hiero.daemon.protocol import requests
from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.records.selection import rewrite
from hiero.daemon.protocol.replies import error_reply, json_reply, translation_reply
from hiero.daemon.protocol.requests import Envelope, Reply
from hiero.errors import HieroError, missing_library, system_error
from hiero.model.base import Base
from hiero.model.model import Model
from hiero.model.project import Project
from hiero.store.sqlite.connection import ReplacedError
from hiero.translation.request import Request
from hiero.translation.results import Translation

_COMMON_WORDS = 20


def answer(models: Sequence[Model], envelope: Envelope) -> Reply:
    """Answers one request. Any failure becomes an error reply, so that the stream goes on."""
    try:
        # If another process has just replaced the grammar, nothing was done: try the new grammar.
        with contextlib.suppress(ReplacedError):
            return _answer(models, envelope)
        return _answer(models, envelope)
    except HieroError as error:
        return error_reply(envelope, error)
    except ModuleNotFoundError as error:
        return error_reply(envelope, missing_library(error))
    except OSError as error:
        return error_reply(envelope, system_error(error))
    except Exception as error:
        return error_reply(envelope, RequestError("internal", f"unexpected {error!r:.200}"))


def probe(model: Model) -> None:
    """Translates a few of the model's commonest words, and raises if that fails."""
    project = model.project
    with (store := project.base.store).reading():
        words = list(filter(str.isalpha, store.sources.commonest(_COMMON_WORDS)))[:2]
    if words and project.base.settings.source_format == "tree":
        words = ["(X", *(f"(X {word})" for word in words), ")"]
    project.translate(Request(" ".join(words)))


def _translate(models: Sequence[Model], envelope: Envelope, request: Request) -> Translation:
    model = models[envelope.model]
    if envelope.then is not None:
        from hiero.daemon.protocol.chaining import translate_through

        return translate_through(model.project, models[envelope.then].project, request)
    return model.repeated(request, envelope.sent_at) or model.project.translate(request)


def _answer(models: Sequence[Model], envelope: Envelope) -> Reply:
    """Each case reads `model.project` or `model.base` once, since a read checks the files."""
    model = models[envelope.model]
    match envelope.action:
        case Request() as request:
            return translation_reply(envelope, _translate(models, envelope, request))
        case requests.Rewrite(selection, options):

            def translate(text: str) -> str:
                return _translate(models, envelope, replace(options, text=text)).text

            return Reply(rewrite(envelope.record, selection, translate))
        case requests.Stats(counters):
            return json_reply(envelope, {**counters, **model.stats()})
        case requests.Glossary():
            return json_reply(envelope, {"terms": _terms(model.project)})
        case requests.Languages():
            settings = model.base.settings
            source, target = settings.source_lang, settings.target_lang
            return json_reply(envelope, {"source": source, "target": target})
        case requests.Probe():
            probe(model)
            return json_reply(envelope, {"ok": True})
        case requests.Recognize(text):
            return json_reply(envelope, _known_shares(model.base, text))
        case requests.Sentences(text, text_format):
            raw = model.base.frontend.raw
            segments = raw.read(text, text_format).segments if raw else ()
            return json_reply(envelope, {"texts": [one.text for one in segments if one.has_words]})
        case RequestError() as refusal:
            return error_reply(envelope, refusal)
        case update:
            _update(model.project, update)
            return json_reply(envelope, {"ok": True, **_warnings(update)})


def _warnings(update: requests.Update) -> dict[str, object]:
    """A wrong placeholder may crash the program that prints a taught reply."""
    from hiero.screening.surface import placeholders_differ

    if isinstance(update, requests.Learn) and placeholders_differ(update.source, update.target):
        return {"warnings": [{"code": "placeholders", "source": None, "target": None}]}
    return {}


def _update(project: Project, update: requests.Update) -> None:
    from hiero.model import editing, teaching

    match update:
        case requests.Learn(source, target, alignment, weight, context):
            alignments = () if alignment is None else (alignment,)
            teaching.learn(project, TextPair(source, (target,), alignments, "", context), weight)
        case requests.Forget(source, target, context):
            teaching.forget(project, TextPair(source, (target,), context=context))
        case requests.AddTerm(source, target):
            editing.edit_glossary(project, [TextPair(source, (target,))])
        case requests.RemoveTerm(source):
            editing.edit_glossary(project, [TextPair(source, ("",))], remove=True)
        case _:
            assert_never(update)


def _terms(project: Project) -> list[dict[str, str]]:
    store = project.store
    with store.reading():
        entries = store.controls.all_terms()
    return [{"source": " ".join(source), "target": " ".join(target)} for source, target in entries]


def _known_shares(base: Base, text: str) -> dict[str, float]:
    """The share of the text's words that are in the source vocabulary, and in the target's."""
    store, frontend = base.store, base.frontend
    if base.settings.source_format == "tree":
        return {"source": 0.0, "target": 0.0}
    sides = {
        "source": (frontend.source(text).words, store.source_ids),
        "target": (frontend.target(text), store.target_ids),
    }
    shares = {}
    with store.reading():
        for side, (tokens, ids) in sides.items():
            words = [token for token in tokens if token[0].isalpha()]
            shares[side] = sum(map(bool, ids(words))) / len(words) if words else 0.0
    return shares
