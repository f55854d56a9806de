"""In every format that hiero writes, a lesson or a term is text and only the source has markup."""

import json
import random
import re
import shutil
from collections import Counter
from html.parser import HTMLParser
from xml.etree import ElementTree

import documents
import pytest
from markdown_it import MarkdownIt
from translate.storage import pypo

from hiero import Model
from hiero.corpus.inputs import TextPair
from hiero.documents.drafts import Draft
from hiero.documents.pretranslating import pretranslate
from hiero.model.editing import edit_glossary
from hiero.translation.request import Request

PIECES = [
    *(
        "<script>alert(1)</script>",
        "<img src=x onerror=y>",
        "<textarea>",
        "<!--",
        "-->",
        "]]>",
        "<b>",
    ),
    *(
        "</b>",
        "</p>",
        "<?x",
        "<",
        ">",
        "&",
        "&foo;",
        "&#0;",
        "Vec<T>",
        "<g1>",
        "<x1/>",
        "</target>",
    ),
    *("*", "**", "_", "__", "~~", "~~~", "`", "```", "[", "]", "](x)", "![", "(x)", ":", "!", "|"),
    *("#", "##", "-", "+", "---", "===", "1.", "2)", "7", "\\", "    ", "\t", '"', "'", "{", "}"),
    *("{{ key }}", "{% raw %}", "{\\an8}", "<font color=red>", "00:00:09,000 --> 00:00:10,000"),
    *("\n", "\n\n", "\r", "  \n", "\0", "\x04", "\x1b", "\x0c", "\x85", "\u2028", 'msgid "x"'),
    *["word", "Other", "snake_case"] * 4,
]
"""Model-written pieces of lessons, each of which is markup somewhere."""
MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])


def hostile(rng, source=""):
    """Random text, which may repeat pieces of the source's markup in any order."""
    own = re.findall(r"<[^<>]*>|\]\([^)]*\)|`[^`]*`", source)
    pieces = [*rng.choices(PIECES + own * 5, k=rng.randint(1, 7)), "zork"]
    rng.shuffle(pieces)
    return "".join(piece + rng.choice(["", " "]) for piece in pieces)


class Markup(HTMLParser):
    """The block tags of a page in order, and its other markup in any order."""

    def __init__(self, page):
        super().__init__()
        self.blocks, self.inline, self.text = [], Counter(), ""
        self.feed(page)
        self.close()

    def handle_starttag(self, tag, attributes):
        if tag in ("a", "b", "i", "em", "strong", "s", "code", "img", "span", "para"):
            self.inline[tag.replace("strong", "em"), *attributes] += 1 + (tag == "strong")
        elif tag != "br":
            self.blocks.append((tag, attributes))

    def handle_comment(self, data):
        self.inline[data] += 1

    handle_pi = handle_decl = unknown_decl = handle_comment

    def handle_data(self, data):
        self.text += data


def html_markup(text):
    ElementTree.fromstring(text)  # It is still well formed.
    assert "{%" not in text and "{{ key" not in text
    return Markup(text).blocks, Markup(text).inline


def markdown_markup(text):
    assert not re.search("[\0\x1b]|\\{%", text)
    return Markup(MARKDOWN.render(text)).blocks, Markup(MARKDOWN.render(text)).inline


def messages(rng):
    return [documents.prose(rng, [("<i>", "</i>")]) for _ in range(3)]


def cues(rng, head="", comma=","):
    times = (f"00:00:0{n}{comma}000 --> 00:00:0{n}{comma}900" for n in range(3))
    texts = (text.replace(" ", "\n", rng.randint(0, 1)) for text in messages(rng))
    return head + "\n".join(f"{n}\n{next(times)}\n{text}\n" for n, text in enumerate(texts, 1))


def cue_markup(text):
    blocks = [block.splitlines() for block in re.split(r"\n\s*\n", text.strip())]
    arrows = [line for lines in blocks for line in lines if "-->" in line]
    assert not re.search("[\0\r]", text)
    return (len(blocks), arrows), Counter(re.findall(r"<\w[^>]*|\{\\an8", text))


def catalogue(rng):
    return "".join(
        f'msgid {json.dumps(one, ensure_ascii=False)}\nmsgstr ""\n\n' for one in messages(rng)
    )


def catalogue_markup(text):
    assert not re.search("[\0\x04]", text)
    return [unit.source for unit in pypo.pofile(text.encode()).units if unit.source], Counter()


def xliff(rng):
    sources = (re.sub("<i>", '<g id="1">', one, count=1) for one in messages(rng))
    sources = (one.replace("<i>", '<g id="2">').replace("</i>", "</g>") for one in sources)
    units = (
        f'<trans-unit id="{n}"><source>{one}</source></trans-unit>' for n, one in enumerate(sources)
    )
    file = f'<file source-language="es" target-language="en"><body>{"".join(units)}</body></file>'
    return f'<xliff version="1.2">{file}</xliff>'


def xliff_markup(text):
    units = list(ElementTree.fromstring(text).iter("trans-unit"))
    for unit in units:
        sides = (one for one in unit if one.tag != "note")
        assert len({str(sorted(code.tag for code in side.iterfind(".//"))) for side in sides}) == 1
    return len(units), Counter()


FORMATS = {
    "a.html": (lambda rng: f"<div>{documents.html(rng)}</div>", html_markup),
    "a.md": (documents.markdown, markdown_markup),
    "b.md": (lambda rng: f"<div>\n{documents.prose(rng, [])}\n</div>\n", markdown_markup),
    "a.txt": (
        lambda rng: "\n".join(messages(rng)[: rng.randint(1, 3)]) + "\n",
        lambda text: ("\0" in text, Counter(lines=len(text.splitlines()))),
    ),
    "a.srt": (cues, cue_markup),
    "a.vtt": (lambda rng: cues(rng, "WEBVTT\n\n", "."), cue_markup),
    "a.po": (catalogue, catalogue_markup),
    "a.xlf": (xliff, xliff_markup),
}


def filled(model, name, source, prepare=lambda request: request):
    def translate(request):
        return Draft(model.project.translate(prepare(request)).text)

    return pretranslate(name, source.encode(), translate, ("es", "en")).data.decode()


def sentences(model, request):
    line = model.base.frontend.split(request.text, request.format)
    return [passage.text for passage in line.passages if passage.needs_search and passage.text]


@pytest.mark.parametrize("way", ["sentences", "whole", "chosen", "terms", "glossary"])
@pytest.mark.parametrize("name", FORMATS)
def test_random_lessons_and_terms_add_no_markup(raw_path, name, way, request):
    rng, (generate, markup) = random.Random(name + way), FORMATS[name]

    def prepare(asked):
        terms = {word: hostile(rng) for word in rng.sample(documents.WORDS, 5)}
        chosen = {text: hostile(rng, text) for text in sentences(model, asked)}
        if way == "whole" and chosen and len(asked.text.split()) < 30:
            word = rng.choice(re.findall(r"\w+", asked.text))
            mostly_right = asked.text.replace(word, hostile(rng, asked.text), 1)
            model.learn(asked.text, rng.choice([mostly_right, hostile(rng, asked.text)]))
        for source, target in chosen.items() if way == "sentences" else ():
            model.learn(source, target)
        if way == "glossary":
            edit_glossary(model.project, [TextPair(one, (terms[one],)) for one in terms])
        options = {"terms": terms, "chosen": chosen}
        return Request(
            asked.text, format=asked.format, **{k: options[k] for k in {way} & {*options}}
        )

    taught = 0
    with Model(raw_path) as model:
        for _ in range(10):
            source = generate(rng)
            written = filled(model, name, source, prepare)
            (blocks, inline), (its_blocks, its_inline) = markup(source), markup(written)
            assert its_blocks == blocks and its_inline <= inline, (source, written)
            taught += "zork" in written.lower()
    assert taught


@pytest.fixture(scope="module")
def model(raw_example_model, tmp_path_factory):
    with Model(shutil.copytree(raw_example_model, tmp_path_factory.mktemp("taught") / "m")) as one:
        yield one


@pytest.mark.parametrize("format", ["html", "markdown"])
def test_a_reader_sees_every_character_that_was_taught(model, format):
    rng = random.Random(format)
    for _ in range(300):
        taught = hostile(rng).replace("&#0;", "")
        request = Request("El zorro.", format=format, chosen={"El zorro.": taught})
        text = model.project.translate(request).text
        seen = Markup(MARKDOWN.render(text) if format == "markdown" else text).text
        assert "".join(seen.split()) == re.sub(r"[\s\0-\x1f]", "", taught), text


@pytest.mark.parametrize(
    ("source", "format", "taught", "expected"),
    [
        (
            "Pulsa uno.",
            "html",
            "Press <Enter> & go&nbsp;on.",
            "Press &lt;Enter&gt; &amp; go&nbsp;on.",
        ),
        ("<b>Fin</b>", "html", "<b>End</b> a < b <!--", "<b>End</b> a &lt; b &lt;!--"),
        ("<b>Uno</b> o <i>dos</i>", "html", "<i>Two</i> or <b>one</b>", "<i>Two</i> or <b>one</b>"),
        ("Ve <b>tres</b>", "html", "See </b>three<b>", "See &lt;/b&gt;three&lt;b&gt;"),
        ("<p>Hola</p>", "html", "<p>Hello<hr></p>", "<p>Hello&lt;hr&gt;</p>"),
        ("Sí o no", "markdown", "- Yes | no_way *.txt", r"\- Yes \| no_way \*.txt"),
        ("Ve [a](b) y **c**", "markdown", "**C** and![a](b)", r"**C** and\![a](b)"),
        ("# Ve `x`\n", "markdown", "# See `x` `y`\n", "# See `x` \\`y\\`\n"),
        ("Ve <b>cinco</b>", None, "See <i>five</i>\n<script>", "See <i>five</i>\n<script>"),
    ],
)
def test_a_lesson_keeps_the_sources_markup_and_no_other(model, source, format, taught, expected):
    model.learn(source, taught)
    assert model.translate(source, format=format).text == expected


def test_a_term_cannot_end_an_icu_branch(model):
    source = "{n, plural, one {el zorro} other {# zorro}}"
    assert model.translate(source, terms={"zorro": "fox}{s'"}).text == (
        "{n, plural, one {the fox'}{'s''} other {# fox'}{'s''}}"
    )
