import io
import math
import random

import numpy as np
import pytest

from hiero import Model
from hiero.interop.tables import CDEC, exported_format
from hiero.model.editing import ban_rule
from hiero.pipelines.exporting import export_model
from hiero.pipelines.importing.pipeline import ImportJob, RuleFiles, import_model
from hiero.resources import Resources


def imported(folder, rules, format_name="cdec", weights="A 1"):
    (folder / "rules").write_text(rules, encoding="utf-8")
    (folder / "weights").write_text(weights, encoding="utf-8")
    source = RuleFiles(folder / "rules", format_name, folder / "weights")
    import_model(folder / "model", ImportJob(source), Resources())
    return folder / "model"


def exported(model, format_name):
    out = io.BytesIO()
    export_model(model, format_name, out)
    return out.getvalue().decode().split("\n")[:-1]


def test_lines_have_the_usual_fields(tmp_path):
    rule = "[X] ||| [X,1] l'eau&<b>| [X,2] ||| [2] &#91;X&#93; [1]"
    model = imported(tmp_path, f"{rule} ||| A=0.5 B=0 hiero_count=4 ||| 1-1")
    assert exported(model, "moses") == [
        "[X][X] l'eau&amp;&lt;b&gt;&#124; [X][X] [X] ||| [X][X] &#91;X&#93; [X][X] [X] |||  "
        "||| 0-2 1-1 2-0 ||| 4 4 4 ||| A 0.5 |||"
    ]
    assert exported(model, "cdec") == [
        "[X] ||| [X,1] l'eau&<b>| [X,2] ||| [X,2] &#91;X&#93; [X,1] "
        "||| A=0.5 hiero_count=4 hiero_source_count=4 hiero_target_count=4 ||| 1-1"
    ]


def test_numbers_are_written_as_python_writes_them(tmp_path):
    rng = random.Random(3)
    values = [rng.uniform(-1, 1) * 10.0 ** rng.randint(-25, 25) for _ in range(500)]
    values = [float(np.float32(value)) for value in (*values, 1e-4, 1.1e-4, 1e15, 1e16, 1e7, 3)]
    fields = " ".join(f"f{n}={repr(value).removesuffix('.0')}" for n, value in enumerate(values))
    (line,) = exported(imported(tmp_path, f"[X] ||| a ||| b ||| {fields}"), "cdec")
    assert line.startswith(f"[X] ||| a ||| b ||| {fields} hiero_count=")


def test_rules_come_in_the_order_that_the_model_lists_them(tmp_path):
    rng = random.Random(4)
    words = ["a", "a'", "a!", "b", "é", "猫", '"', "\\"]
    targets = {(*rng.choices(words, k=rng.randint(0, 2)), "[1]") for _ in range(80)}
    rules = "".join(
        f"[X] ||| {source} [X,1] ||| {' '.join(rng.sample(target, len(target)))} "
        f"||| A=1 hiero_count={rng.randint(1, 2)}\n"
        for source in "xy"
        for target in sorted(targets)
    )
    model = imported(tmp_path, rules)
    with Model(model) as opened:
        listed = [scored.rule for scored in opened.base.rules()]
    assert len(listed) == len({line.partition("A=")[0] for line in rules.splitlines()})
    assert [CDEC.parse(line).scored.rule for line in exported(model, "cdec")] == listed


def test_a_banned_rule_is_left_out(tmp_path):
    model = imported(tmp_path, "[X] ||| a ||| b ||| A=1\n[X] ||| a ||| c ||| A=2\n")
    with Model(model) as opened:
        ban_rule(opened.project, "a", "c")
    assert [CDEC.parse(line).scored.rule.target for line in exported(model, "cdec")] == [("b",)]


def test_a_reordering_line_reads_back(tmp_path):
    rules = "&#124; ||| b ||| 1 1 1 1 ||| ||| ||| hiero_previous_right -1 hiero_next_swap -2\n"
    rules += "c ||| d ||| 1 1 1 1\n"
    model = imported(tmp_path, rules, "moses", "lm 0\nwords 1\nnext_swap 1\ndistortion 1\n")
    (line,) = exported(model, "moses-reordering")
    assert line == f"&#124; ||| b ||| 1 1 1 {math.exp(-1)} 1 {math.exp(-2)} 1 1"
    with Model(model) as opened:
        back = exported_format("moses-reordering", opened.base.settings).parse(line).scored
    assert back.orientations == pytest.approx((0, 0, -1, 0, 0, -2, 0, 0))
