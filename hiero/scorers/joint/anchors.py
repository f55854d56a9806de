"""The one link of each target word that the search reports, and so that rescorers learn from."""

from hiero.pairs import AlignedPair


def anchors_of(pair: AlignedPair) -> dict[int, int]:
    """For each linked target position, the first source position that it is linked to."""
    return {target: source for source, target in reversed(pair.alignments[0])}
