import pytest
from synthetic.raw_texts import conventions

from hiero.text.written import WrittenSentence


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    return conventions(tmp_path_factory.mktemp("text"))


def check(raw, marked, format=None):
    """Checks that the segments of a text are the stretches that `marked` has between ⟦ and ⟧."""
    text = marked.replace("⟦", "").replace("⟧", "")
    document = raw.read(text, format)

    def shown(number, branches):
        segment = document.segments[number]
        own = segment.text
        for atom, written in branches.items():
            own = own.replace(atom.text, written)
        return WrittenSentence(f"⟦{own}⟧" if segment.has_words or branches else own, None)

    assert document.write(shown).text == marked


@pytest.mark.parametrize(
    "marked",
    [
        "⟦One.⟧ ⟦Two!⟧ ⟦¿Tres?⟧ ⟦“Four.”⟧ ⟦(Five.)⟧ ⟦6 more.⟧ ⟦%s left.⟧",
        "⟦Dr. Li paid 3.50 at example.org. and left in the U.S. Army's van.⟧",
        "⟦The Dept. Manager came on 3. Mai at approx. 5.⟧ ⟦The cat left.⟧",
        '⟦"Why?" he asked.⟧ ⟦"Go."⟧ ⟦« Oui. »⟧ ⟦»Ja.«⟧',
        "⟦He said⟧ (⟦one.⟧ ⟦Two⟧) ⟦and left.⟧",
        "🎉 ⟦Done!⟧🎉 ⟦Next⟧ =====",
        "  ⟦File name⟧\n⟦File size⟧\n⟦Last change⟧\n",
        "⟦A cat, a dog etc.⟧ ⟦The dog etc. sleeps⟧\\n",
        "⟦open a file⟧\n⟦close a file⟧",
        "⟦The file could not\nbe opened.⟧\n⟦Try again⟧\n\n⟦or not⟧",
        "⟦This line is long enough to have been wrapped before\nAna came.⟧",
        "  -a, --all    ⟦show all the files that are\n               hidden⟧\n  -b\t⟦be brief⟧",
        "⟦Run:⟧\n\t%s\n⟦and wait⟧",
        "⟦The cat  sleeps⟧",
        "- ⟦one⟧\n- [x] ⟦two⟧\n1. ⟦Three⟧\n2) ⟦four⟧",
        "<b>⟦One.⟧ ⟦Two.⟧</b> ⟦A <i>cat</i>.⟧<br>⟦a dog⟧",
        "⟦You have {n, plural, offset:1 =0 {⟦no cat⟧} one {⟦a cat⟧} other {⟦# cats⟧}} now.⟧",
        "⟦{n, plural, one {a cat} <b>a (dog</i>⟧",
    ],
)
def test_messages(raw, marked):
    check(raw, marked)


def test_sentences_without_spaces(tmp_path):
    raw = conventions(tmp_path, "zh", "zh", [])
    check(raw, "⟦猫だ。⟧⟦「犬？」と言った。⟧⟦「はい。」⟧⟦「いいえ。」⟧")


@pytest.mark.parametrize(
    "marked",
    [
        "<!DOCTYPE html><title>⟦A cat⟧</title><style>a > b {}</style><p>⟦The\n  Cat⟧<p>⟦a dog⟧",
        "<script>if (a<b) write('<p>cat</p>')</script><pre>a cat</pre><!-- a <b> -->",
        '<ul><li translate="no">a cat<li>⟦a dog⟧</ul><div class="a notranslate"><p>a</p></div>',
        '<nav><a href="a">⟦Home⟧</a> <a href="b">⟦About⟧</a></nav>',
        "<book><name>⟦A cat⟧</name><para>⟦See <ref>this</ref> one⟧</para></book>",
        '<a href="a"><div>⟦a cat⟧</div></a>',
    ],
)
def test_html(raw, marked):
    check(raw, marked, "html")


@pytest.mark.parametrize("format", [None, "markdown"])
def test_markdown(raw, format):
    lines = [
        *("---", "title: a cat", "---", "# ⟦A cat⟧ #", "", "⟦Title⟧", "=====", ""),
        *("> ⟦The", "> Cat⟧  ", "> ⟦a dog⟧", "", "```", "a cat", "```", "", "    a dog", ""),
        *("| ⟦a \\| b⟧ | ⟦cat⟧ |", "|---|---|", "", "⟦See [cat] and __this__ `<pre>`⟧", ""),
        *('[cat]: a.md "A cat"', "", "<pre>", "a", "", "cat", "</pre>", ""),
    ]
    check(raw, "\n".join(lines), format)
    check(raw, "\r\n".join(lines), format)
