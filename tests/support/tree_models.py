"""Small models made straight from aligned trees."""

from pathlib import Path

from synthetic.random_trees import random_links, random_tree

from hiero import Model
from hiero.lm.estimating.estimation import estimate
from hiero.model.files.folder import ModelFolder
from hiero.pairs import AlignedPair
from hiero.pipelines.building.creation import create_store
from hiero.resources import Resources
from hiero.settings import DecodeOptions, ModelSettings
from hiero.syntax.penn import format_tree, parse_tree

WHOLE_BEAM = DecodeOptions(beam=100_000)


def tree_pair(tree: str, target: str, links, weight=1) -> AlignedPair:
    words = parse_tree(tree).words()
    return AlignedPair(words, tuple(target.split(" ")), (tuple(sorted(links)),), tree, weight)


def random_pairs(rng, count: int, **labels) -> list[AlignedPair]:
    """The pairs have so few words and labels that rules recur."""
    pairs = []
    for _ in range(count):
        source = rng.choices("abc", k=rng.randint(1, 4))
        target = rng.choices("xyz", k=rng.randint(1, 4))
        tree = format_tree(random_tree(rng, source, **labels))
        pairs.append(tree_pair(tree, " ".join(target), random_links(rng, len(source), len(target))))
    return pairs


def tree_model(path: Path, pairs, lm_pairs=None, **settings) -> Model:
    """Searches without a beam or a table limit."""
    folder = ModelFolder(path)
    chosen = ModelSettings(source_format="tree", table_limit=0, **settings)
    create_store(folder, chosen, lambda _: [list(pairs)], Resources())
    estimate([pair.target for pair in lm_pairs or pairs], 3, folder.lm, Resources())
    return Model(path, WHOLE_BEAM)
