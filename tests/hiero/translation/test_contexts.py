"""Which of several taught replies a text gets: by its context, and then by date."""

import json

import pytest
from projects import make_project, succeed, translated
from serving import jsonl, parse_jsonl

from hiero import Model, UnknownPairError


@pytest.fixture(params=["model", "project"])
def path(request, tmp_path, raw_path):
    return raw_path if request.param == "model" else make_project(tmp_path / "project", raw_path)


def learn(model, path, text):
    path.write_text(text, "utf-8")
    succeed("update", model, "--learn", "--corpus", path)


def catalogue(*entries, revised=""):
    header = f'msgid ""\nmsgstr "Language: en\\nPO-Revision-Date: {revised}\\n"\n'
    return header + "".join(f'\nmsgctxt "{c}"\nmsgid "Abierto"\nmsgstr "{t}"\n' for c, t in entries)


def memory(*units):
    body = "".join(
        f'<tu {unit}><tuv xml:lang="es"><seg>Vaciar 3</seg></tuv>'
        f'<tuv xml:lang="en" {variant}><seg>{text} 3</seg></tuv></tu>'
        for unit, variant, text in units
    )
    return f'<tmx version="1.4"><header srclang="es"/><body>{body}</body></tmx>'


def test_a_context_gets_its_own_reply_else_the_plain_one_else_a_doubtful_other(path):
    with Model(path) as model:

        def answers():
            found = (model.translate("Abierto", context=one) for one in ("door", "shop", "x", None))
            return [(one.text, one.confidence) for one in found]

        model.learn("Abierto", "Ajar", context="door")
        model.learn("Abierto", "Trading", context="shop")
        assert answers() == [("Ajar", 1), ("Trading", 1), ("Trading", 0.7), ("Trading", 1)]
        model.learn("Abierto", "Open")
        assert answers() == [("Ajar", 1), ("Trading", 1), ("Open", 1), ("Open", 1)]
        assert model.translate("Abierto\n\nHola.", context="door").text.startswith("Ajar")
        with pytest.raises(UnknownPairError):
            model.forget("Abierto", "Ajar", context="shop")
        model.forget("Abierto", "Ajar", context="door")
        assert answers()[0] == ("Open", 1)


def test_a_catalogue_is_filled_by_msgctxt(path, tmp_path):
    learn(path, tmp_path / "a.po", catalogue(("door", "Ajar"), ("shop", "Trading")))
    (tmp_path / "a.pot").write_text(catalogue(("shop", ""), ("door", "")))
    filled = succeed("pretranslate", path, tmp_path / "a.pot", "-o", "-").stdout
    assert 0 < filled.index('"Trading"') < filled.index('"door"') < filled.index('"Ajar"')


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "source,target,context\nAbierto,Ajar,door\nAbierto,Trading,shop\n"),
        (
            "a.xlf",
            '<xliff version="1.2"><file source-language="es" target-language="en"><body>'
            + "".join(
                f'<trans-unit id="{key}" resname="{key}"><source>Abierto</source>'
                f"<target>{text}</target></trans-unit>"
                for key, text in (("door", "Ajar"), ("shop", "Trading"))
            )
            + "</body></file></xliff>",
        ),
    ],
    ids=["table", "xliff"],
)
def test_other_formats_give_contexts(raw_path, tmp_path, name, text):
    learn(raw_path, tmp_path / name, text)
    assert translated(raw_path, "Abierto", context="door") == "Ajar"


def test_the_stream_takes_a_context_and_warns_of_a_wrong_placeholder(raw_path, run_hiero):
    lesson = {"op": "learn", "source": "Abierto"}
    requests = jsonl(
        lesson | {"target": "Ajar", "context": "door"},
        lesson | {"target": "Trading", "context": "shop"},
        {"text": "Abierto", "context": "door"},
        lesson | {"op": "forget", "target": "Ajar", "context": "door"},
        {"text": "Abierto", "context": "door"},
        lesson | {"target": "Open %s"},
    )
    replies = parse_jsonl(run_hiero("translate", raw_path, "--format=jsonl", stdin=requests).stdout)
    assert [one.get("text") for one in replies[2:5]] == ["Ajar", None, "Trading"]
    assert "placeholders" in json.dumps(replies[-1]["warnings"])


def test_the_newest_unit_wins_in_any_order_and_over_several_updates(path, tmp_path):
    units = (
        ('creationdate="20100101T000000Z"', 'changedate="20240301T120000Z"', "Empty"),
        ('changedate="20150301T120000Z"', "", "Void"),
    )
    learn(path, tmp_path / "a.tmx", memory(*units))
    learn(path, tmp_path / "b.tmx", memory(('changedate="20200101T000000Z"', "", "Drain")))
    assert [translated(path, text) for text in ("Vaciar 3", "Vaciar 4")] == ["Empty 3", "Empty 4"]
    learn(path, tmp_path / "c.tmx", memory(('changedate="99990101T000000Z"', "", "Future")))
    learn(path, tmp_path / "d.tmx", memory(('changedate="soon"', "", "Clear")))
    assert translated(path, "Vaciar 3") == "Clear 3"


def test_a_catalogues_date_orders_only_one_update(path, tmp_path):
    (folder := tmp_path / "po").mkdir()
    for name, year in (("a", 2024), ("b", 2015)):
        (folder / f"{name}.po").write_text(
            catalogue(("c", name), revised=f"{year}-03-01 12:00+0100")
        )
    succeed("update", path, "--learn", "--corpus", folder)
    assert translated(path, "Abierto") == "a"
    succeed("update", path, "--learn", "--corpus", folder / "b.po")
    assert translated(path, "Abierto") == "b"
