import sys

import pytest
from click.testing import CliRunner
from grammars import pair, trained_model

from hiero import Model
from hiero.tools.benchmarks.speed.exchange import exchange

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the benchmarks read /proc")


def test_both_commands_are_measured_on_all_the_rules(tmp_path):
    path = trained_model(tmp_path / "model", [pair("a b c", "u v w", "0-0 1-1 2-2")])
    with Model(path) as model:
        rules = str(model.stats()["rules"])
    lines = CliRunner().invoke(exchange, [str(path)], catch_exceptions=False).stdout.splitlines()
    assert [line.split(" | ")[1:3] for line in lines[2:]] == [["export", rules], ["import", rules]]
