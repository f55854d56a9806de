import random

from hiero._native import ATOM_MARK
from hiero.grammar.notation import format_side, parse_side


def test_gaps_nodes_and_words_that_look_like_them():
    side = (0, "[X,1]", "NP 2", "[NP/2]", "\\[X,2]", "\\n")
    assert format_side(side) == r"[X,1] \[X,1] [NP/2] \[NP/2] \\[X,2] \n"


def test_any_side_round_trips():
    rng = random.Random(1)
    parts = ["[", "]", "X", ",", "1", "/", "\\", "[X,1]", "[a/0]"]
    for _ in range(500):
        side = (rng.randrange(8), "".join(rng.choices(parts, k=rng.randint(1, 4))), "A/B 1")
        assert parse_side(format_side(side)) == side


def test_an_atom_is_shown_by_its_type():
    side = (f"{ATOM_MARK}number", f"{ATOM_MARK}%", "⟨number⟩", ATOM_MARK)
    assert format_side(side) == f"⟨number⟩ ⟨%⟩ \\⟨number⟩ {ATOM_MARK}"
    assert parse_side(format_side(side)) == side
