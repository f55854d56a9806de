"""Translates an uploaded file: it is parsed here, and its texts take their turns at the workers."""

import asyncio
from collections.abc import Mapping

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.limits import MAX_LINE_BYTES
from hiero.daemon.protocol.requests import Sentences
from hiero.daemon.web.fields import Upload
from hiero.daemon.web.gateway import Gateway
from hiero.daemon.web.languages import Pair
from hiero.documents.pretranslating import Request as Text
from hiero.documents.pretranslating import kind_of, output_name, pretranslate, requests
from hiero.settings import TextFormat
from hiero.translation.request import Request

_TEXTS_AT_ONCE = 256
_PROSE = ("html", "markdown", "text")
"""The kinds of file that a raw-text model is given in sections of many sentences."""


async def list_texts(gateway: Gateway, upload: Upload, pair: Pair) -> list[Text]:
    """The messages or sentences that a translator would go through, each once."""
    texts = await _texts(upload, pair)
    if not _is_prose(upload, pair):
        return texts
    replies = await gateway.perform(pair.model, [Sentences(*section) for section in texts])
    sentences = (
        (sentence, text_format)
        for (_, text_format), reply in zip(texts, replies, strict=True)
        for sentence in reply["texts"]
    )
    return list(dict.fromkeys(sentences))


async def translate_file(
    gateway: Gateway, upload: Upload, pair: Pair, chosen: Mapping[str, str]
) -> Upload:
    """Those of `list_texts` that are in `chosen` get these translations, and not the model's."""
    translations: dict[Text, str] = {}
    missing = await _texts(upload, pair)
    sentences = chosen if _is_prose(upload, pair) else None

    def look_up(text: str, text_format: TextFormat) -> str:
        if (text, text_format) not in translations:
            missing.append((text, text_format))
        return translations.get((text, text_format), text)

    # A translation that breaks inline codes makes the file ask for the pieces between them.
    while True:
        translations |= {key: chosen[key[0]] for key in missing if key[0] in chosen}
        wanted = [key for key in dict.fromkeys(missing) if key not in translations]
        for first in range(0, len(wanted), _TEXTS_AT_ONCE):
            keys = wanted[first : first + _TEXTS_AT_ONCE]
            actions = [Request(text, format=form, chosen=sentences) for text, form in keys]
            replies = await gateway.perform(pair.model, actions)
            translations |= {key: reply["text"] for key, reply in zip(keys, replies, strict=True)}
        missing.clear()
        result = await asyncio.to_thread(
            pretranslate, upload.name, upload.data, look_up, pair.codes
        )
        if not missing:
            return Upload(output_name(upload.name), result.data)


async def _texts(upload: Upload, pair: Pair) -> list[Text]:
    texts = await asyncio.to_thread(requests, upload.name, upload.data, pair.codes)
    if any(len(text.encode()) > MAX_LINE_BYTES for text, _ in texts):
        most = f"{MAX_LINE_BYTES >> 20} MiB"
        message = f"{upload.name}: has a text of over {most}; use hiero pretranslate"
        raise RequestError("too_large", message)
    return texts


def _is_prose(upload: Upload, pair: Pair) -> bool:
    return pair.codes is not None and kind_of(upload.name, upload.data) in _PROSE
