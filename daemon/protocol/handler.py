"""The one request handler, behind stdin, sockets and HTTP alike."""

import contextlib
from collections.abc import Sequence
from typing import assert_never

from hiero.corpus.inputs import TextPair
from hiero.daemon.protocol import requests
from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.replies import error_reply, json_reply, translation_reply
from hiero.daemon.protocol.requests import Reply, Request
from hiero.errors import HieroError
from hiero.model.engine import Engine
from hiero.store.sqlite.connection import ReplacedError


def answer(models: Sequence[Engine], request: Request) -> Reply:
    """Any failure becomes the reply, so that the stream goes on."""
    try:
        with contextlib.suppress(ReplacedError):  # Then nothing was done, and the new one is tried.
            return _answer(models[request.model], request)
        return _answer(models[request.model], request)
    except HieroError as error:
        return error_reply(request, error)
    except Exception as error:
        return error_reply(request, RequestError("internal", f"unexpected {error!r:.200}"))


def _answer(model: Engine, request: Request) -> Reply:
    match request.action:
        case requests.Translate(text, nbest, explain, terms, text_format, xml_input, chosen):
            translation = model.translate(
                text,
                nbest=nbest,
                explain=explain,
                terms=terms,
                format=text_format,
                xml_input=xml_input,
                chosen=chosen,
            )
            return translation_reply(request, translation)
        case requests.Stats(counters):
            return json_reply(request, {**counters, **model.stats()})
        case requests.Glossary():
            return json_reply(request, {"terms": _terms(model)})
        case requests.Languages():
            source, target = model.settings.source_lang, model.settings.target_lang
            return json_reply(request, {"source": source, "target": target})
        case requests.Recognize(text):
            return json_reply(request, _known_shares(model, text))
        case requests.Sentences(text, text_format):
            raw = model.frontend.raw
            segments = raw.read(text, text_format).segments if raw else ()
            return json_reply(request, {"texts": [one.text for one in segments if one.has_words]})
        case RequestError() as refusal:
            return error_reply(request, refusal)
        case update:
            _update(model, update)
            return json_reply(request, {"ok": True})


def _update(model: Engine, update: requests.Update) -> None:
    from hiero.model import editing, teaching

    match update:
        case requests.Learn(source, target, alignment, weight):
            alignments = () if alignment is None else (alignment,)
            teaching.learn(model, TextPair(source, (target,), alignments), weight)
        case requests.Forget(source, target):
            teaching.forget(model, TextPair(source, (target,)))
        case requests.AddTerm(source, target):
            editing.edit_glossary(model, [TextPair(source, (target,))])
        case requests.RemoveTerm(source):
            editing.edit_glossary(model, [TextPair(source, ("",))], remove=True)
        case _:
            assert_never(update)


def _terms(model: Engine) -> list[dict[str, str]]:
    store = model.store
    with store.reading():
        entries = store.controls.all_terms()
    return [{"source": " ".join(source), "target": " ".join(target)} for source, target in entries]


def _known_shares(model: Engine, text: str) -> dict[str, float]:
    store, frontend = model.store, model.frontend
    if model.settings.source_format == "tree":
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
