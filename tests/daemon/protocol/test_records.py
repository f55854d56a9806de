"""Choosing the parts of records, with a stand-in for translation."""

import csv
import io
import json
import random
import re

import pytest

from hiero.daemon.protocol.counters import Counters
from hiero.daemon.protocol.errors import PassThrough
from hiero.daemon.protocol.limits import MAX_LINE_BYTES
from hiero.daemon.protocol.record_parsing import RecordParser
from hiero.daemon.protocol.records.columns import Columns
from hiero.daemon.protocol.records.fields import Fields
from hiero.daemon.protocol.records.matches import Matches
from hiero.daemon.protocol.records.selection import rewrite
from hiero.daemon.protocol.replies import error_reply
from hiero.daemon.protocol.requests import Reply
from hiero.daemon.protocol.session import Session
from hiero.translation.request import Request

MESSAGE, CSV, TSV = Fields(["m"], []), Columns([2], ","), Columns([2], "\t")
LOGFMT = Matches(re.compile(r'm="((?:[^"\\]|\\.)*)"'))


def awkward(text):
    return f'{text.upper()}, "é"\t\n'


def through(data, selection, translate=str.upper, chunk=1 << 16, header=False):
    """The stream's output and its messages."""
    messages, output = [], b""
    session = Session(
        RecordParser(selection, Request(""), None, header), Counters(1), messages.append
    )
    for at in range(0, len(data) + chunk, chunk):
        session.lines.feed(data[at : at + chunk]) if at < len(data) else session.lines.end()
        while envelope := session.next_envelope():
            try:
                if isinstance(envelope.action, PassThrough):
                    raise envelope.action
                reply = Reply(rewrite(envelope.record, selection, translate))
            except PassThrough as error:
                reply = error_reply(envelope, error)
            session.finish(envelope, reply, 0)
            output += reply.data
    return output, messages


@pytest.mark.parametrize(
    ("selection", "record", "expected"),
    [
        (MESSAGE, b'\xef\xbb\xbf { "n" : 1.50e0,"m" :"a","z":"\xff" }\r\n', None),
        (MESSAGE, b'{"o": {"m": "b"}, "l": ["m", "}"], "\\u006d": "a"}', None),
        (MESSAGE, b'{"m": "b", "m": "a", "big": %s}' % (b"9" * 5000), None),
        (Fields(["o.m"], []), b'{"m": "b", "o": {"m": "a"}}', None),
        (Fields(["o.m"], []), b'{"o": {"m": "b"}, "o.m": "a"}', None),
        (Fields(["m"], ["t"]), b'{"m":"a","n":1}', b'{"m":"a","t":"A","n":1}'),
        (Fields(["m"], ["t"]), b'{"t": null, "m": "a"}', b'{"t": "A", "m": "a"}'),
        (MESSAGE, b'{"m": "\\u00e9"}', b'{"m": "\\u00c9"}'),
        (MESSAGE, b'{"m": null}\n\n{}\n{"m": "\\u0041"}\n', None),
        (CSV, b'"x",a,"y""",\xff\r\n', None),
        (CSV, b'x, "a" ,y\nb\n', None),
        (TSV, b'"x\ta\ty\n', None),
        (LOGFMT, b'm="a" n=b m="a"\n', None),
        (Matches(re.compile(r"<(a)?>|a")), b"<> <a>", None),
    ],
)
def test_every_other_byte_stays(selection, record, expected):
    assert through(record, selection) == (expected or record.replace(b"a", b"A"), [])


@pytest.mark.parametrize(
    ("selection", "record", "expected"),
    [
        (MESSAGE, '{"m": "a"}', '{"m": "A, \\"é\\"\\t\\n"}'),
        (CSV, "x,a", 'x,"A, ""é""\t\n"'),
        (TSV, "x\ta", 'x\tA, "é"  '),
        (TSV, 'x\t"a"', 'x\t"A, ""é""  "'),
        (LOGFMT, 'm="a"', 'm="A, \\"é\\"\t "'),
    ],
)
def test_a_translation_is_quoted_for_its_format(selection, record, expected):
    assert through(record.encode(), selection, awkward)[0].decode() == expected


@pytest.mark.parametrize(
    ("selection", "good", "bad", "cause"),
    [
        (MESSAGE, b'{"m": "a"}', b'{"m": "b"', "not JSON"),
        (MESSAGE, b'{"m": "a"}', b'["m"]', "not a JSON object"),
        (MESSAGE, b'{"m": "a"}', b'{"m": 1}', "not a string"),
        (MESSAGE, b'{"m": "a"}', b'{"m": "\\ud800"}', "not valid UTF-8"),
        (MESSAGE, b'{"m": "a"}', b"[" * 100_000, "too deeply"),
        (CSV, b"x,a", b'x,"b', "not closed"),
        (CSV, b'x,"a"', b'x,"b', "not closed"),
        (CSV, b"x,a", b'x,"b"c', "text follows"),
        (CSV, b"x,a", b"x," + b"b" * (3 * MAX_LINE_BYTES) + b",c", "longer than"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_an_unreadable_record_passes_with_a_warning(selection, good, bad, cause):
    data = b"\n".join([good, bad, good, good])
    output, [message] = through(data, selection)
    assert output == data.replace(b"a", b"A")
    assert message.startswith("line 2: warning") and cause in message


def test_lines_are_counted_through_a_cell_that_has_several():
    output, [message] = through(b'h,h\nx,"a\n\na"\nx,"b"c\n', CSV, header=True)
    assert (output, message[:7]) == (b'h,h\nx,"A\n\nA"\nx,"b"c\n', "line 5:")


@pytest.mark.parametrize("seed", range(30))
def test_pythons_own_readers_agree(seed):
    rng = random.Random(seed)

    def text():
        return "".join(rng.choices('ab ,;"\\\n{é', k=rng.randrange(6)))

    def translated(cell):
        return awkward(cell) if cell.strip() else cell

    rows, table = [[text() for _ in range(3)] for _ in range(20)], io.StringIO()
    csv.writer(table, quoting=rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])).writerows(rows)
    output, messages = through(table.getvalue().encode(), CSV, awkward, rng.randint(1, 50))
    found = list(csv.reader(io.StringIO(output.decode(), newline="")))
    assert (found, messages) == ([[a, translated(b), c] for a, b, c in rows], [])
    records = [{a: [b], "m": b, c: {"m": a}} for a, b, c in rows]
    lines = "\n".join(json.dumps(one, ensure_ascii=seed % 2) for one in records)
    output, _ = through(lines.encode(), MESSAGE, awkward, rng.randint(1, 50))
    expected = [one | {"m": translated(one["m"])} for one in records]
    assert list(map(json.loads, output.split(b"\n"))) == expected


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize(
    "selection", [MESSAGE, CSV, TSV, LOGFMT], ids=lambda one: type(one).__name__
)
def test_no_input_loses_a_byte(seed, selection):
    rng = random.Random(seed)
    pieces = b'"', b",", b"\t", b"\n", b"\r", b"\xff", b"\xef\xbb\xbf", b'{"m":"a"}', b'm="', b" "
    data = b"".join(rng.choices(pieces, k=200))
    assert through(data, selection, str, rng.randint(1, 9))[0] == data
