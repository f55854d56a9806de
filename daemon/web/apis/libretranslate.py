"""LibreTranslate's API, which Weblate, Mastodon and many libraries speak."""

from collections.abc import Sequence
from urllib.parse import quote

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.limits import MAX_BATCH
from hiero.daemon.protocol.requests import Recognize
from hiero.daemon.web.apis.trust import trust_fields
from hiero.daemon.web.calls import Api, Call, file_response, http_status, json_response
from hiero.daemon.web.documents import translate_file
from hiero.daemon.web.gateway import Json
from hiero.daemon.web.languages import Language, Pair, find_pair, with_shorter_codes
from hiero.documents.filling import Policy
from hiero.documents.registry import FILLABLE_SUFFIXES

_DETECTED_CHARACTERS = 500
_WEBLATE_PROBE = (["test"], "en", "de")
"""A text and its languages. Weblate accepts any server only if it translates this request."""


async def _translate(call: Call) -> web.Response:
    fields = call.fields
    texts, is_list = _texts(call)
    source, target = fields.text("source"), fields.text("target")
    text_format, alternatives = fields.optional("format"), fields.count("alternatives")
    if len(texts) * (alternatives + 1) > MAX_BATCH:
        raise RequestError("too_large", f"a request may ask for at most {MAX_BATCH} translations")
    is_probe = (fields.values["q"], source, target) == _WEBLATE_PROBE
    columns: dict[str, list[object]] = {}
    pairs: Sequence[Pair | None]
    if is_probe and not any(served.fit(source, target) for served in call.routes):
        pairs = [None]
    elif source.lower() == "auto":
        pairs, detected = zip(*await _detect_pairs(call, texts, target), strict=True)
        columns["detectedLanguage"] = list(detected)
    else:
        pairs = [find_pair(call.routes, source, target)] * len(texts)
    options = {
        "format": text_format,
        "nbest": alternatives + 1 if alternatives and text_format != "html" else 0,
        "min_confidence": call.min_confidence,
        "context": fields.optional("context"),
        "plural": fields.optional("plural"),
    }
    routed = list(zip(texts, pairs, strict=True))
    requests = [{"text": text, **pair.route, **options} for text, pair in routed if pair]
    answers = iter(await call.gateway.ask_all(requests))
    replies: list[Json] = [
        next(answers) if pair else {"text": text, "confidence": 1.0, "warnings": []}
        for text, pair in routed
    ]
    columns["translatedText"] = [reply["text"] for reply in replies]
    for name in dict.fromkeys(name for reply in replies for name in trust_fields(reply)):
        # A reply leaves `withheld` out if it is false, but a list needs a value for each text.
        columns[name] = [reply.get(name, False) for reply in replies]
    if alternatives:
        lists = (reply.get("nbest", [])[1:] for reply in replies)
        columns["alternatives"] = [[one["text"] for one in others] for others in lists]
    return json_response(columns if is_list else {key: one for key, (one,) in columns.items()})


async def _detect(call: Call) -> web.Response:
    return json_response(await _rank_languages(call, " ".join(_texts(call)[0])))


async def _languages(call: Call) -> web.Response:
    targets: dict[Language, set[str]] = {}
    for pair in with_shorter_codes(call.routes):
        targets.setdefault(pair.source, set()).add(pair.target.code)
        targets.setdefault(pair.target, set())
    return json_response(
        [{**_named(language), "targets": sorted(codes)} for language, codes in targets.items()]
    )


async def _suggest(call: Call) -> web.Response:
    fields = call.fields
    call.gateway.parser.policy.check(call.token)
    text, correction = fields.text("q"), fields.text("s")
    pair = await _pair_for(call, text)
    lesson = {
        "op": "learn",
        "source": text,
        "target": correction,
        "context": fields.optional("context"),
        "plural": fields.optional("plural"),
    }
    await call.gateway.ask({**lesson, **pair.route, "token": call.token})
    return json_response({"success": True})


async def _settings(call: Call) -> web.Response:
    policy, first = call.gateway.parser.policy, call.pairs[0]
    return json_response(
        {
            "charLimit": -1,
            "frontendTimeout": 500,
            "apiKeys": policy.token is not None,
            "keyRequired": False,
            "suggestions": policy.is_open,
            "filesTranslation": True,
            "supportedFilesFormat": FILLABLE_SUFFIXES,
            "language": {"source": _named(first.source), "target": _named(first.target)},
        }
    )


async def _translate_file(call: Call) -> web.Response:
    upload = call.fields.upload("file")
    pair = await _pair_for(call, upload.data[: 4 * _DETECTED_CHARACTERS].decode(errors="ignore"))
    translated, withheld = await translate_file(
        call.gateway, upload, pair, {}, Policy(call.min_confidence)
    )
    key = call.downloads.add(translated.name, translated.data)
    request = call.request
    scheme = "https" if request.headers.get("X-Forwarded-Proto") == "https" else "http"
    path = f"/download_file/{key}/{quote(translated.name)}"
    url = f"{scheme}://{request.host}{path}"
    return json_response({"translatedFileUrl": url, "withheldCount": withheld})


async def _download_file(call: Call) -> web.Response:
    return file_response(call.downloads.get(call.request.match_info["key"]))


def _texts(call: Call) -> tuple[list[str], bool]:
    """The texts in the field `q`, and whether they came as a list."""
    texts = call.fields.values.get("q")
    if not (texts and isinstance(texts, list)):
        return [call.fields.text("q")], False
    if not all(isinstance(text, str) for text in texts):
        raise RequestError("bad_request", '"q" must be a string or a list of strings')
    return texts, True


async def _pair_for(call: Call, text: str) -> Pair:
    """The pair that the request names, with the source detected from `text` if it is "auto"."""
    source, target = call.fields.text("source"), call.fields.text("target")
    if source.lower() != "auto":
        return find_pair(call.routes, source, target)
    pair, _ = _likeliest_pair(call, await _rank_languages(call, text), target)
    return pair or find_pair(call.pairs, None, target)


async def _detect_pairs(
    call: Call, texts: Sequence[str], target: str
) -> list[tuple[Pair | None, Json]]:
    """Detects each text's language. A text that leaves it open takes that of all together."""
    pair, whole = _likeliest_pair(call, await _rank_languages(call, " ".join(texts)), target)
    found = []
    for text in texts:
        ranked = await _rank_languages(call, text) if len(texts) > 1 else []
        shares = {guess["language"]: guess["confidence"] for guess in ranked}
        is_other = max(shares.values(), default=0) > shares.get(whole["language"], 0)
        own = whole | {"confidence": shares.get(whole["language"]) or whole["confidence"]}
        found.append(_likeliest_pair(call, ranked, target) if is_other else (pair, own))
    return found


def _likeliest_pair(call: Call, ranked: Sequence[Json], target: str) -> tuple[Pair | None, Json]:
    """Returns the pair for the likeliest source language, and that language with its confidence.

    The pair is None if the text is already in the target language.
    """
    fallback = find_pair(call.pairs, None, target)
    for guess in ranked:
        if any(pair.codes and pair.fit(guess["language"], target) for pair in call.routes):
            return find_pair(call.routes, guess["language"], target), guess
        if fallback.codes and fallback.target.fit(guess["language"]):
            return None, guess
    return fallback, {"language": fallback.source.code, "confidence": 0}


async def _rank_languages(call: Call, text: str) -> list[Json]:
    """Ranks the served languages by the share of the text's words that they know.

    A source language wins a tie with a target language.
    """
    sample = text[:_DETECTED_CHARACTERS].encode(errors="replace").decode()
    names = [pair.model for pair in call.pairs]
    replies = await call.gateway.inquire(Recognize(sample), names)
    shares: dict[str, float] = {}
    for side in ("source", "target"):
        for pair, reply in zip(call.pairs, replies, strict=True):
            code = getattr(pair, side).code
            shares[code] = max(shares.get(code, 0.0), reply[side])
    ranked = sorted(shares.items(), key=lambda one: -one[1])
    return [{"language": code, "confidence": round(100 * share, 1)} for code, share in ranked]


def _named(language: Language) -> Json:
    return {"code": language.code, "name": language.name}


def _error_response(error: RequestError) -> web.Response:
    return json_response({"error": str(error)}, http_status(error))


API = Api(
    {
        "POST /translate": _translate,
        "POST /detect": _detect,
        "GET,POST /languages": _languages,
        "POST /suggest": _suggest,
        "GET /frontend/settings": _settings,
        "POST /translate_file": _translate_file,
        "GET /download_file/{key}/{name}": _download_file,
    },
    _error_response,
)
