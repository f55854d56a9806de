"""Apertium's APy, which OmegaT and Weblate speak."""

import re
from bisect import bisect_left, bisect_right
from http import HTTPStatus
from itertools import pairwise

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.web.apis.trust import trust_fields
from hiero.daemon.web.calls import Api, Call, http_status, json_response
from hiero.daemon.web.gateway import Json
from hiero.daemon.web.languages import find_langpair, three_letters, with_shorter_codes

_TAG_OR_WORD = re.compile(r"<[^<>]*>|\w+(?:[-'’]\w+)*")


async def _translate(call: Call) -> web.Response:
    fields = call.fields
    pair = find_langpair(call.routes, fields.text("langpair"))
    text = "" if fields.values.get("q") == "" else fields.text("q")
    wants_stars = fields.switch("markUnknown", default=True)
    text_format = {"txt": "text", "html": "html"}.get(fields.optional("format") or "")
    reply = await call.gateway.ask(
        {
            **pair.route,
            "text": text,
            "format": text_format,
            "explain": wants_stars,
            "min_confidence": call.min_confidence,
            "context": fields.optional("context"),
            "plural": fields.optional("plural"),
        }
    )
    if wants_stars and not reply.get("withheld"):
        reply = mark_unknown(reply)
    return _response({"translatedText": reply["text"], **trust_fields(reply)})


async def _list_pairs(call: Call) -> web.Response:
    # Weblate looks for two-letter codes first, and Apertium's own tools for three-letter ones.
    codes = [(pair.source.code, pair.target.code) for pair in with_shorter_codes(call.routes)]
    codes += [(three_letters(source), three_letters(target)) for source, target in codes]
    return _response(
        [
            {"sourceLanguage": source.replace("-", "_"), "targetLanguage": target.replace("-", "_")}
            for source, target in dict.fromkeys(codes)
        ]
    )


async def _list(call: Call) -> web.Response:
    """Of the modes that APy lists, there are only pairs."""
    return (
        await _list_pairs(call)
        if call.fields.optional("q") in (None, "pairs")
        else json_response({})
    )


def mark_unknown(reply: Json) -> Json:
    """Puts an asterisk before each unknown word of the prose, as Apertium does.

    The warnings' spans move with their words, and do not take in an asterisk before them.
    """
    text = reply["text"]
    words = {word.casefold() for word in reply["unknown"] if word[:1].isalpha()}
    spans = [
        one["target"] for one in reply["warnings"] if one["code"] == "unknown" and one["target"]
    ]
    found = (word for span in spans for word in _TAG_OR_WORD.finditer(text, *span))
    stars = sorted({word.start() for word in found if word[0].casefold() in words})

    def moved(start: int, end: int) -> list[int]:
        return [start + bisect_right(stars, start), end + bisect_left(stars, end)]

    return reply | {
        "text": "*".join(text[start:end] for start, end in pairwise([0, *stars, len(text)])),
        "warnings": [
            one | {"target": one["target"] and moved(*one["target"])} for one in reply["warnings"]
        ],
    }


def _response(data: object) -> web.Response:
    return json_response({"responseData": data, "responseDetails": None, "responseStatus": 200})


def _error_response(error: RequestError) -> web.Response:
    status = http_status(error)
    apy = {"code": status, "message": HTTPStatus(status).phrase, "explanation": str(error)}
    omegat = {"responseData": None, "responseDetails": str(error), "responseStatus": status}
    return json_response({"status": "error", **apy, **omegat}, status)


API = Api(
    {
        "GET,POST /translate": _translate,
        "GET,POST /listPairs": _list_pairs,
        "GET,POST /list": _list,
    },
    _error_response,
    selecting_field="langpair",
)
