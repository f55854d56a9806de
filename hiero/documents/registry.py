"""The list of file formats, from which every command, help text and HTTP API learns of them."""

from collections.abc import Iterable

from hiero.documents.format import Format
from hiero.documents.formats.bars import BARS
from hiero.documents.formats.gettext.mo import MO
from hiero.documents.formats.gettext.po import PO
from hiero.documents.formats.html import HTML
from hiero.documents.formats.json_lines import JSON_LINES
from hiero.documents.formats.markdown import MARKDOWN
from hiero.documents.formats.plain_text import PLAIN_TEXT
from hiero.documents.formats.subtitles import SUBTITLES
from hiero.documents.formats.tables.delimited import TABLE
from hiero.documents.formats.tables.workbook import WORKBOOK
from hiero.documents.formats.tmx import TMX
from hiero.documents.formats.xliff.format import XLIFF

FORMATS = (
    TMX,
    PO,
    MO,
    XLIFF,
    WORKBOOK,
    TABLE,
    JSON_LINES,
    BARS,
    HTML,
    MARKDOWN,
    SUBTITLES,
    PLAIN_TEXT,
)
"""Messages name the formats in this order. If two recognise a file's content, the first wins."""

READABLE = tuple(one for one in FORMATS if one.read or one.read_zip)
FILLABLE = tuple(one for one in FORMATS if one.fill)
FILLABLE_BY_SUFFIX = {suffix: one for one in FILLABLE for suffix in one.suffixes}


def labels(formats: Iterable[Format], conjunction: str = "or") -> str:
    """Names formats for a message, as in `PO, XLIFF or HTML`."""
    *others, last = (one.label for one in formats)
    return f"{', '.join(others)} {conjunction} {last}" if others else last
