from collections import Counter

import numpy as np
from synthetic.aligning import made_up_pairs

from hiero.alignment import counts
from hiero.alignment.batches import make_batches, word_codes
from hiero.alignment.counts import ANY, LONGEST_JUMP, UNLINKED, LinkCounts, LinkTable
from hiero.alignment.files import links_record


def table_of(pairs):
    total = LinkCounts()
    for batch in make_batches([pair[:2] for pair in pairs], "word"):
        total.add(batch, batch.linked([links_record(pair[2]) for pair in pairs]))
    return total.table()


def code(word):
    return np.array(word_codes([word], "word"), np.uint64)


def test_saved_counts_equal_plain_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(counts, "_MERGE_EVERY", 50)
    pairs = [(source, target, links[1:]) for source, target, links in made_up_pairs(100)]
    table_of(pairs).save(tmp_path / "table")
    table = LinkTable.load(tmp_path / "table")
    linked = Counter((source[i], target[j]) for source, target, links in pairs for i, j in links)
    for (source, target), count in linked.items():
        unlinked = sum(pair[0][0] == source for pair in pairs)
        assert table.count(code(source), code(target)) == count
        assert table.count(code(target), code(source)) == 0
        assert (
            table.count(code(source), UNLINKED) == table.count(UNLINKED, code(target)) == unlinked
        )
        assert table.count(code(source), ANY) == table.count(ANY, code(target)) == count + unlinked


def test_jumps_skip_unlinked_words_and_count_both_ends():
    table = table_of([(("a", "b", "c"), ("x", "y", "z"), ((0, 2), (2, 0)))])
    for row in table.jumps:
        assert {at - LONGEST_JUMP: row[at] for at in row.nonzero()[0]} == {3: 2, -2: 1}


def test_the_rarest_entries_go_when_the_table_is_full(monkeypatch):
    monkeypatch.setattr(counts, "MAX_ENTRIES", 3)
    rare = [((f"s{n}",), (f"t{n}",), ((0, 0),)) for n in range(20)]
    table = table_of([*rare, *[(("le",), ("the",), ((0, 0),))] * 2])
    assert table.entries.size == 3
    assert table.count(code("le"), code("the")) == 2
