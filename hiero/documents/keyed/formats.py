"""Makes a `Format` of a syntax of keyed strings."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from hiero.corpus.inputs import TextPair
from hiero.documents.document import Document
from hiero.documents.filling import Filling
from hiero.documents.format import Format

if TYPE_CHECKING:
    from hiero.documents.keyed.nodes import Syntax


def keyed_format(syntax: Callable[[], "Syntax"], **fields: Any) -> Format:
    """`syntax` is called only when a file is opened, so that it can import a parser."""

    def fill(data: bytes, filling: Filling) -> bytes:
        from hiero.documents.keyed.merging import merge

        return merge(data, filling, syntax())

    def read_keyed(source: Document, target: Document) -> Iterator[TextPair]:
        from hiero.documents.keyed.pairs import keyed_pairs

        return keyed_pairs(source, target, syntax())

    return Format(fill=fill, read_keyed=read_keyed, has_entries=True, **fields)
