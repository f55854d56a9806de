"""The list of file formats, from which every command, help text and HTTP API learns of them."""

from collections.abc import Iterable

from hiero.documents.format import Format
from hiero.documents.formats.apps import formats as apps
from hiero.documents.formats.bars import BARS
from hiero.documents.formats.gettext.mo import MO
from hiero.documents.formats.gettext.po import PO
from hiero.documents.formats.html.format import HTML
from hiero.documents.formats.json_lines import JSON_LINES
from hiero.documents.formats.markdown import MARKDOWN
from hiero.documents.formats.office.formats import OPENDOCUMENT, WORD
from hiero.documents.formats.plain_text import PLAIN_TEXT
from hiero.documents.formats.subtitles.format import SUBTITLES
from hiero.documents.formats.tables.delimited import TABLE
from hiero.documents.formats.tables.workbook import WORKBOOK
from hiero.documents.formats.tbx import TBX
from hiero.documents.formats.tmx import TMX
from hiero.documents.formats.xliff.format import XLIFF

FORMATS = (
    TMX,
    PO,
    MO,
    XLIFF,
    apps.QT,
    apps.XCSTRINGS,
    TBX,
    WORKBOOK,
    TABLE,
    JSON_LINES,
    BARS,
    *(apps.ANDROID, apps.STRINGS, apps.STRINGSDICT, apps.JSON, apps.ARB, apps.PROPERTIES),
    *(apps.FLUENT, apps.YAML),
    HTML,
    MARKDOWN,
    WORD,
    OPENDOCUMENT,
    SUBTITLES,
    PLAIN_TEXT,
)
"""Messages name the formats in this order. If two recognise a file's content, the first wins."""

READABLE = tuple(one for one in FORMATS if one.read or one.read_zip)
FILLABLE = tuple(one for one in FORMATS if one.fill)
FILLABLE_BY_SUFFIX = {suffix: one for one in FILLABLE for suffix in one.suffixes}
FILLABLE_SUFFIXES = sorted({s for one in FILLABLE for s in (*one.suffixes, *one.possible_suffixes)})
KEYED = tuple(one for one in FORMATS if one.read_keyed)


def labels(formats: Iterable[Format], conjunction: str = "or") -> str:
    """Names formats for a message, as in `PO, XLIFF or HTML`."""
    *others, last = (one.label for one in formats)
    return f"{', '.join(others)} {conjunction} {last}" if others else last
