"""Translating an uploaded file. The front end parses it, and sends its texts to the workers."""

import asyncio
from collections.abc import Mapping
from dataclasses import replace

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.limits import MAX_LINE_BYTES
from hiero.daemon.protocol.requests import Sentences
from hiero.daemon.web.fields import Upload
from hiero.daemon.web.gateway import Gateway
from hiero.daemon.web.languages import Pair
from hiero.documents.detection import format_to_fill
from hiero.documents.pretranslating import list_requests, output_name, pretranslate
from hiero.translation.request import Request

_TEXTS_AT_ONCE = 256


async def list_texts(gateway: Gateway, upload: Upload, pair: Pair) -> list[Request]:
    """A file's distinct messages, or the distinct sentences of prose, for a person to review."""
    requests = await _requests(upload, pair)
    if not _is_prose(upload, pair):
        return requests
    actions = [Sentences(section.text, section.format or "text") for section in requests]
    replies = await gateway.perform(pair.model, actions)
    sentences = (
        Request(sentence, format=section.format)
        for section, reply in zip(requests, replies, strict=True)
        for sentence in reply["texts"]
    )
    return list(dict.fromkeys(sentences))


async def translate_file(
    gateway: Gateway, upload: Upload, pair: Pair, chosen: Mapping[str, str]
) -> Upload:
    """Fills a file. `chosen` maps texts of `list_texts` to a reviewer's own translations."""
    translations: dict[Request, str] = {}
    missing = await _requests(upload, pair)
    sentences = chosen if _is_prose(upload, pair) else None

    def look_up(request: Request) -> str:
        if request not in translations:
            missing.append(request)
        return translations.get(request, request.text)

    # If a translation breaks a segment's inline codes, filling asks for the text between the codes
    # piece by piece, which takes another round.
    while True:
        translations |= {one: chosen[one.text] for one in missing if one.text in chosen}
        wanted = [one for one in dict.fromkeys(missing) if one not in translations]
        for first in range(0, len(wanted), _TEXTS_AT_ONCE):
            batch = wanted[first : first + _TEXTS_AT_ONCE]
            actions = [replace(request, chosen=sentences) for request in batch]
            replies = await gateway.perform(pair.model, actions)
            translations |= {one: reply["text"] for one, reply in zip(batch, replies, strict=True)}
        missing.clear()
        result = await asyncio.to_thread(
            pretranslate, upload.name, upload.data, look_up, pair.codes
        )
        if not missing:
            return Upload(output_name(upload.name), result.data)


async def _requests(upload: Upload, pair: Pair) -> list[Request]:
    requests = await asyncio.to_thread(list_requests, upload.name, upload.data, pair.codes)
    if any(len(request.text.encode()) > MAX_LINE_BYTES for request in requests):
        most = f"{MAX_LINE_BYTES >> 20} MiB"
        message = f"{upload.name}: has a text of over {most}; use hiero pretranslate"
        raise RequestError("too_large", message)
    return requests


def _is_prose(upload: Upload, pair: Pair) -> bool:
    """Whether the model is given the file in sections of many sentences, which needs raw text."""
    return pair.codes is not None and format_to_fill(upload.name, upload.data).is_prose
