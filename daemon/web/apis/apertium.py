"""Apertium's APy, which OmegaT and Weblate speak."""

import re
from collections.abc import Iterable
from http import HTTPStatus

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.web.calls import Api, Call, http_status, json_response
from hiero.daemon.web.languages import find_langpair, three_letters

_TAG_OR_WORD = re.compile(r"<[^<>]*>|\w+(?:[-'’]\w+)*")


async def _translate(call: Call) -> web.Response:
    fields = call.fields
    pair = find_langpair(call.pairs, fields.text("langpair"))
    text = "" if fields.values.get("q") == "" else fields.text("q")
    wants_stars = fields.switch("markUnknown", default=True)
    text_format = {"txt": "text", "html": "html"}.get(fields.optional("format") or "")
    reply = await call.gateway.ask(
        {"model": pair.model, "text": text, "format": text_format, "explain": wants_stars}
    )
    return _response({"translatedText": mark_unknown(reply["text"], reply.get("unknown", ()))})


async def _list_pairs(call: Call) -> web.Response:
    # Weblate looks for two-letter codes first, and Apertium's own tools for three-letter ones.
    codes = [(pair.source.code, pair.target.code) for pair in call.pairs]
    codes += [(three_letters(source), three_letters(target)) for source, target in codes]
    return _response(
        [
            {"sourceLanguage": source.replace("-", "_"), "targetLanguage": target.replace("-", "_")}
            for source, target in dict.fromkeys(codes)
        ]
    )


def mark_unknown(text: str, unknown: Iterable[str]) -> str:
    """Puts an asterisk before each unknown word outside tags, as Apertium does."""
    words = {word.casefold() for word in unknown if word[:1].isalpha()}
    return _TAG_OR_WORD.sub(lambda found: "*" * (found[0].casefold() in words) + found[0], text)


def _response(data: object) -> web.Response:
    return json_response({"responseData": data, "responseDetails": None, "responseStatus": 200})


def _error_response(error: RequestError) -> web.Response:
    status = http_status(error)
    apy = {"code": status, "message": HTTPStatus(status).phrase, "explanation": str(error)}
    omegat = {"responseData": None, "responseDetails": str(error), "responseStatus": status}
    return json_response({"status": "error", **apy, **omegat}, status)


API = Api(
    {"GET,POST /translate": _translate, "GET,POST /listPairs": _list_pairs},
    _error_response,
    selecting_field="langpair",
)
