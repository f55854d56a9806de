"""The XML-RPC methods of Moses's server."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from xmlrpc.client import Fault

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.json_fields import quoted
from hiero.daemon.web.apis.trust import trust_fields
from hiero.daemon.web.apis.xml_rpc import parse_call, xml_response
from hiero.daemon.web.calls import Api, Call, http_status
from hiero.daemon.web.fields import Fields
from hiero.daemon.web.gateway import Json
from hiero.daemon.web.languages import find_langpair


async def _dispatch(call: Call) -> web.Response:
    """Runs an XML-RPC call. A fault has HTTP status 200, since clients parse no other as one."""
    try:
        method, arguments = parse_call(call.body)
        if method == "system.listMethods":
            return xml_response(list(_METHODS))
        if method not in _METHODS:
            known = " and ".join(_METHODS)
            raise RequestError("not_found", f"unknown method {quoted(method)}; there are {known}")
        if len(arguments) != 1 or not isinstance(arguments[0], dict):
            raise RequestError("bad_request", f"{method} takes one struct")
        call = replace(call, fields=Fields(call.fields.values | arguments[0]))
        return xml_response(await _METHODS[method](call))
    except RequestError as error:
        return xml_response(Fault(http_status(error), str(error)))


async def _translate(call: Call) -> object:
    fields = call.fields
    if fields.switch("sg") or fields.switch("topt"):
        raise RequestError("bad_request", '"sg" and "topt" are not supported')
    # Older clients send the field with any value, even an empty one.
    wants_segments = str(fields.values.get("align", False)).lower() not in ("false", "no", "0")
    reply = await call.gateway.ask(
        {
            "model": _model(call),
            "text": "" if fields.values.get("text") == "" else fields.text("text"),
            "nbest": fields.count("nbest"),
            "explain": wants_segments or fields.switch("word-align"),
            "xml_input": fields.optional("xml-input"),
            "min_confidence": call.min_confidence,
            "context": fields.optional("context"),
            "plural": fields.optional("plural"),
        }
    )
    result: Json = {"text": reply["text"], **trust_fields(reply)}
    # XML-RPC has no null, so a warning leaves out the span that it lacks.
    result["warnings"] = [
        {name: value for name, value in one.items() if value is not None}
        for one in reply["warnings"]
    ]
    if reply.get("withheld"):
        reply = _aligned_to_itself(reply)
    if wants_segments:
        result["align"] = list(_segments(reply))
    if fields.switch("word-align"):
        result["word-align"] = [{"source-word": i, "target-word": j} for i, j in _links(reply)]
    if fields.count("nbest"):
        with_scores = fields.switch("add-score-breakdown")
        result["nbest"] = [_hypothesis(entry, with_scores) for entry in reply.get("nbest", ())]
    return result


async def _update(call: Call) -> object:
    fields = call.fields
    pair = {"source": fields.text("source"), "target": fields.text("target")}
    lesson = {"op": "learn", **pair, "alignment": fields.optional("alignment")}
    lesson |= {name: fields.optional(name) for name in ("context", "plural")}
    await call.gateway.ask({**lesson, "model": _model(call), "token": call.token})
    return "Phrase table updated"


def _model(call: Call) -> str:
    langpair = call.fields.optional("langpair")
    return (find_langpair(call.pairs, langpair) if langpair else call.pairs[0]).model


def _hypothesis(entry: Json, with_scores: bool) -> Json:
    hypothesis = {"hyp": entry["text"], "totalScore": entry["score"]}
    if with_scores:
        features = entry["features"].items()
        hypothesis["fvals"] = " ".join(f"{name}= {value:.10g}" for name, value in features)
        hypothesis["scores"] = {name: [[value]] for name, value in features}
    return hypothesis


def _aligned_to_itself(reply: Json) -> Json:
    """A withheld reply's text is its source, which the links of the translation do not fit."""
    positions = range(len(reply.get("source_words", ())))
    links = " ".join(f"{at}-{at}" for at in positions)
    return reply | {"alignment": links, "target_rules": [None] * len(positions)}


def _links(reply: Json) -> list[tuple[int, int]]:
    links = (link.partition("-") for link in reply["alignment"].split())
    return [(int(source), int(target)) for source, _, target in links]


def _segments(reply: Json) -> Iterator[Json]:
    """Each run of words that one rule wrote, with the source words that it came from."""
    sources: dict[int, list[int]] = {}
    for source, target in _links(reply):
        sources.setdefault(target, []).append(source)
    rules = reply["target_rules"]
    for rule, run in itertools.groupby(range(len(rules)), rules.__getitem__):
        targets = list(run)
        linked = [source for target in targets for source in sources.get(target, ())]
        step = None if rule is None else reply["derivation"][rule]
        if step is None:
            start, end = 0, len(reply["source_words"])
        else:
            start, end = step["span"]
            for gap_start, gap_end in step["gaps"] if linked else ():
                start = max(start, gap_end) if gap_end <= min(linked) else start
                end = min(end, gap_start) if gap_start > max(linked) else end
        source_span = {"src-start": start, "src-end": end - 1}
        yield {**source_span, "tgt-start": targets[0], "tgt-end": targets[-1]}


def _error_response(error: RequestError) -> web.Response:
    status = http_status(error)
    return xml_response(Fault(status, str(error)), status if error.code != "too_large" else 200)


_METHODS = {"translate": _translate, "updater": _update}
API = Api({"POST /RPC2": _dispatch}, _error_response, reads_own_body=True)
