"""Reading catalogues as hiero 0.1 did. `hiero.documents.former` says why."""

import re
from collections.abc import Iterator

from hiero.corpus.inputs import TextPair
from hiero.documents.document import Document
from hiero.documents.formats.gettext.messages import Message, header_field
from hiero.documents.formats.gettext.mo_syntax import read_messages
from hiero.documents.formats.gettext.pairs import po_messages
from hiero.documents.formats.gettext.strings import unescape
from hiero.documents.former import is_reversed

_ESCAPE = re.compile(r'\\[\\ntrvbf"]')


def read_po(document: Document) -> Iterator[TextPair]:
    messages = po_messages(document, lambda body: _ESCAPE.sub(lambda m: unescape(m[0]), body))
    return _catalogue_pairs(document, messages)


def read_mo(document: Document) -> Iterator[TextPair]:
    data = document.head + document.rest.read()
    messages = read_messages(data, document.path, None, system_dependent=False)
    return _catalogue_pairs(document, messages)


def _catalogue_pairs(document: Document, messages: Iterator[Message]) -> Iterator[TextPair]:
    reverse = False
    for message in messages:
        if message.is_header:
            language = header_field(message.targets[0], "Language")
            is_code = re.fullmatch(r"[a-z]{2,3}([-_@].+)?", language)
            reverse = is_reversed(document, None, language if is_code else None)
        elif message.source and not message.is_fuzzy:
            for sides in zip((message.source, message.plural or ""), message.targets, strict=False):
                yield document.pair(*(sides[::-1] if reverse else sides), message.line)
