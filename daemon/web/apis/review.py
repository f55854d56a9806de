"""The routes with which the web page reviews a catalogue."""

import asyncio
from typing import Any

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.json_fields import load_object
from hiero.daemon.protocol.limits import MAX_BATCH
from hiero.daemon.web.calls import Call, Handler, json_response
from hiero.daemon.web.gateway import Json
from hiero.documents.checking import breaks_placeholders
from hiero.documents.detection import format_to_fill
from hiero.documents.drafts import NOTE_START, Draft, read_note
from hiero.documents.entries import Entry, Form
from hiero.documents.filling import Policy
from hiero.documents.pretranslating import FillOptions, pretranslate


def reviewed_texts(call: Call) -> dict[int, list[str]]:
    """The field `reviewed`, which maps an entry's number to the text of each of its forms."""
    given = load_object(call.fields.optional("reviewed") or "{}")
    if not all(key.isdecimal() and len(key) < 10 and are_texts(one) for key, one in given.items()):
        raise RequestError("bad_request", '"reviewed" must map entries\' numbers to lists of texts')
    return {int(key): texts for key, texts in given.items()}


async def _entries(call: Call) -> web.Response:
    upload = call.fields.upload("file")
    if not format_to_fill(upload.name, upload.data).has_entries:
        return json_response({"entries": None})
    options, codes = FillOptions(policy=Policy(fills=False)), call.pairs[0].codes
    found = await asyncio.to_thread(
        pretranslate, upload.name, upload.data, lambda one: Draft(one.text), codes, options
    )
    return json_response({"entries": list(map(_described, found.entries))})


async def _drafts(call: Call) -> web.Response:
    body = call.body_object()
    requests = body.get("requests")
    if not (isinstance(requests, list) and all(isinstance(one, dict) for one in requests)):
        raise RequestError("bad_request", '"requests" must be a list of objects')
    if len(requests) > MAX_BATCH:
        raise RequestError("too_large", f"a request may ask for at most {MAX_BATCH} translations")
    fixed = {"model": body.get("model", call.pairs[0].model), "format": "text", "min_confidence": 0}
    names = "text", "context", "plural"
    replies = await call.gateway.ask_all(
        [{name: one.get(name) for name in names} | fixed for one in requests]
    )
    names = "text", "confidence", "warnings"
    return json_response([{name: reply[name] for name in names} for reply in replies])


async def _check(call: Call) -> web.Response:
    body = call.body_object()
    given, formats = body.get("forms"), body.get("formats", [])
    objects = (
        given if isinstance(given, list) and all(isinstance(one, dict) for one in given) else []
    )
    sides = [[one.get("source"), one.get("target"), one.get("plural") or ""] for one in objects]
    if not (sides and all(map(are_texts, (formats, *sides)))):
        raise RequestError("bad_request", '"forms" must be objects with a source and a target')
    forms = tuple(Form(source, target, plural or None) for source, target, plural in sides)
    entry = Entry(forms, "draft", 0, formats=tuple(formats))
    broken = await asyncio.to_thread(
        lambda: [
            at for at, form in enumerate(forms) if breaks_placeholders(entry, form, form.target)
        ]
    )
    return json_response({"broken": broken})


def _described(entry: Entry) -> Json:
    """A draft's confidence and doubtful words are those of the note that hiero left with it."""
    note = next((one for one in entry.comments if NOTE_START in one), None)
    own = read_note(note) if note and entry.state == "draft" else None
    return {
        "state": entry.state,
        "line": entry.line,
        "context": entry.context,
        "comments": [one for one in entry.comments if one is not note],
        "formats": entry.formats,
        "confidence": own and own.confidence,
        "forms": [{**form._asdict(), "warnings": _warnings(form, own)} for form in entry.forms],
    }


def _warnings(form: Form, draft: Draft | None) -> list[Json]:
    def span(words: str, text: str) -> list[int] | None:
        return [at, at + len(words)] if words and (at := text.find(words)) >= 0 else None

    return [
        {"code": code, "source": span(words, form.source), "target": span(words, form.target)}
        for code, words in (draft.doubts if draft else ())
    ]


def are_texts(value: Any) -> bool:
    """Whether it is a list of strings, none with a lone surrogate."""
    return isinstance(value, list) and all(
        isinstance(text, str) and text == text.encode(errors="replace").decode() for text in value
    )


ROUTES: dict[str, Handler] = {
    "POST /api/entries": _entries,
    "POST /api/drafts": _drafts,
    "POST /api/check": _check,
}
