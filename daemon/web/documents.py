"""Translating an uploaded file. The front end parses it, and sends its texts to the workers."""

import asyncio
from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import itemgetter

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.limits import MAX_LINE_BYTES
from hiero.daemon.protocol.requests import Sentences
from hiero.daemon.web.fields import Upload
from hiero.daemon.web.gateway import Gateway
from hiero.daemon.web.languages import Pair
from hiero.documents.detection import format_to_fill
from hiero.documents.drafts import Draft
from hiero.documents.filling import Policy
from hiero.documents.pretranslating import FillOptions, list_requests, output_name, pretranslate
from hiero.translation.request import Request

_TEXTS_AT_ONCE = 256


async def list_texts(gateway: Gateway, upload: Upload, pair: Pair) -> list[Request]:
    """A file's distinct messages, or the distinct sentences of prose, for a person to review."""
    requests = await _requests(upload, pair, FillOptions())
    if not _is_prose(upload, pair):
        return requests
    sentences = (
        Request(sentence, format=section.format)
        for section, texts in zip(requests, await _sentences(gateway, pair, requests), strict=True)
        for sentence in texts
    )
    return list(dict.fromkeys(sentences))


async def translate_file(
    gateway: Gateway, upload: Upload, pair: Pair, chosen: Mapping[str, str], policy: Policy
) -> tuple[Upload, int]:
    """Fills a file, and counts the texts that were left for their low confidence.

    `chosen` maps texts of `list_texts` to a reviewer's own translations.
    """
    options = FillOptions(policy=policy)
    drafts: dict[Request, Draft] = {}
    missing = await _requests(upload, pair, options)
    sentences = chosen if _is_prose(upload, pair) else None

    def look_up(request: Request) -> Draft:
        if request not in drafts:
            missing.append(request)
        return drafts.get(request) or Draft(request.text)

    # If a translation breaks a segment's inline codes, filling asks for the text between the codes
    # piece by piece, which takes another round.
    while True:
        if sentences is None:  # In prose, a worker fits each chosen sentence to its markup.
            drafts |= {one: Draft(chosen[one.text]) for one in missing if one.text in chosen}
        wanted = [one for one in dict.fromkeys(missing) if one not in drafts]
        for first in range(0, len(wanted), _TEXTS_AT_ONCE):
            batch = wanted[first : first + _TEXTS_AT_ONCE]
            drafts |= await _translate(gateway, pair, batch, sentences)
            if sentences and policy.min_confidence:  # Withholding would undo the reviewer's choice.
                for one, texts in zip(batch, await _sentences(gateway, pair, batch), strict=True):
                    if not sentences.keys().isdisjoint(texts):
                        drafts[one] = Draft(drafts[one].text)
        missing.clear()
        result = await asyncio.to_thread(
            pretranslate, upload.name, upload.data, look_up, pair.codes, options
        )
        if not missing:
            return Upload(output_name(upload.name), result.data), result.counts.withheld


async def _translate(
    gateway: Gateway, pair: Pair, requests: Sequence[Request], chosen: Mapping[str, str] | None
) -> dict[Request, Draft]:
    replies = await gateway.perform(pair, [replace(one, chosen=chosen) for one in requests])
    spans = itemgetter("code", "source", "target")
    return {
        one: Draft.of(one.text, reply["text"], reply["confidence"], map(spans, reply["warnings"]))
        for one, reply in zip(requests, replies, strict=True)
    }


async def _sentences(gateway: Gateway, pair: Pair, sections: Sequence[Request]) -> list[list[str]]:
    actions = [Sentences(section.text, section.format or "text") for section in sections]
    return [reply["texts"] for reply in await gateway.perform(pair, actions)]


async def _requests(upload: Upload, pair: Pair, options: FillOptions) -> list[Request]:
    requests = await asyncio.to_thread(list_requests, upload.name, upload.data, pair.codes, options)
    if any(len(request.text.encode()) > MAX_LINE_BYTES for request in requests):
        most = f"{MAX_LINE_BYTES >> 20} MiB"
        message = f"{upload.name}: has a text of over {most}; use hiero pretranslate"
        raise RequestError("too_large", message)
    return requests


def _is_prose(upload: Upload, pair: Pair) -> bool:
    """Whether the model is given the file in sections of many sentences, which needs raw text."""
    return pair.codes is not None and format_to_fill(upload.name, upload.data).is_prose
