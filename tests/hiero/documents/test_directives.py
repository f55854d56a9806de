"""A lesson or a term adds no format directive to a catalogue."""

import random
from string import Formatter

import pytest
from bitexts import msgfmt, shouted
from commands import call_hiero

from hiero.documents.directives import with_own_directives

PIECES = ("%", "%%", "%n", "%s", "%(a)s", "%(b)d", "{", "}", "{a}", "{a.b}", "{0}", "{}", " ", "s")


@pytest.mark.parametrize(
    ("format", "source", "text", "written"),
    [
        ("c", "%s has %d", "%2$i in %1$-9s", None),
        ("c", "%.*s: %lu%%", "%2$.*1$s: %3$'lu %%", None),
        ("c", "%m/%d/%y", "%d.%m.%Y", None),
        ("c", "% d", "% d", None),
        ("c", "%s", "100% sure: %s%n", "100%% sure: %s%%n"),
        ("c", "%s", "%s %s %2$s 5%", "%s %%s %%2$s 5%%"),
        ("c", "%d", "%s %ld", "%%s %%ld"),
        ("python", "%(a)s", "%(a)s %(a)s %(b)s", "%(a)s %(a)s %%(b)s"),
        ("ruby", "%{a} %<b>d", "%<b>d %{a}s %{c}", "%<b>d %{a}s %%{c}"),
        ("python-brace", "{} {}", "{1} {0:>4} {2}", "{1} {0:>4} {{2}}"),
        ("python-brace", "{a}", "{a} {a.b} }", "{a} {{a.b}} }}"),
        ("no-c", "all", "100% sure", None),
    ],
)
def test_only_the_sources_arguments_are_read(format, source, text, written):
    assert with_own_directives(text, [source], [format]) == (written or text)


def test_python_reads_no_other_argument_from_any_text():
    rng = random.Random(1)
    for _ in range(3000):
        text = "".join(rng.choices(PIECES, k=rng.randint(1, 6)))
        assert "{'a'" not in with_own_directives(text, ["%(a)s"], ["python"]) % {"a": 1}
        fields = Formatter().parse(with_own_directives(text, ["{a}"], ["python-brace"]))
        assert {name for _, name, _, _ in fields} <= {"a", None}


def test_a_term_is_escaped_only_in_a_format_string(raw_path, tmp_path):
    call_hiero("glossary", raw_path, "gato", "%n")
    path = tmp_path / "en.po"
    path.write_text('#, c-format\nmsgid "gato: %s"\nmsgstr ""\n\nmsgid "gato"\nmsgstr ""\n')
    assert call_hiero("pretranslate", raw_path, path, "--output", path).returncode == 0
    assert 'msgstr "%%n: %s"' in path.read_text() and 'msgstr "%n"' in path.read_text()


MESSAGES = {
    "c": ("open %s: %5d %%", "%2$u and %1$s"),
    "python": ("open %(a)s and %(b)d",),
    "python-brace": ("open {a} and {b}",),
    "java": ("open '{'a'}' {0} isn''t {1,number}",),
    "java-printf": ("open %s at %tH%n",),
    "csharp": ("open {0} and {1:x}",),
    "scheme": ("open ~a: user ~s~%",),
    "lisp": ("open ~A file~:P",),
    "object-pascal": ("open %0:s of %1:d",),
    "sh": ("open $a and ${b}",),
    "qt": ("open %1 and %L2",),
    "kde": ("open %1 and %2",),
    "boost": ("open %1% and %2%",),
    "perl-brace": ("open {a} and {b}",),
    "smalltalk": ("open %1 and %2",),
    "gcc-internal": ("open %qD in %<a%>",),
    "php": ("open %s and %d",),
    "ruby": ("open %{a} and %<b>d",),
    "tcl": ("open %s and %d",),
}


def test_no_catalogue_fails_msgfmt_whatever_the_model_says():
    rng = random.Random(1)
    header = 'msgid ""\nmsgstr "Language: de\\nContent-Type: text/plain; charset=UTF-8\\n"\n\n'
    entries = [(flag, text) for flag, texts in MESSAGES.items() for text in texts] * 30
    catalogue = header + "".join(
        f'#, {flag}-format\nmsgctxt "{number}"\nmsgid "{text}"\nmsgstr ""\n\n'
        for number, (flag, text) in enumerate(entries)
    )
    catalogue += '#, c-format\nmsgid "a file in %s"\nmsgid_plural "%d files in %s"\nmsgstr[0] ""\n'

    def garbled(request):
        words = request.text.split()
        if rng.random() < 0.4:
            rng.shuffle(words)
        if rng.random() < 0.4:
            words.insert(rng.randrange(len(words)), rng.choice([*PIECES, "~", "'", "$", "%3"]))
        return " ".join(words[rng.random() < 0.1 :])

    result = shouted("a.po", catalogue, translate=garbled)
    done = msgfmt(result.data, "--check", "--use-fuzzy")
    assert done.returncode == 0, done.stderr.decode()
    assert len(entries) / 2 < result.counts.filled < len(entries)
