"""Aligns pairs by two hidden Markov models, one each way, made from a table of link counts.

A word that was seen rarely or never keeps much of its probability for partners that it was not
seen with, and a common word keeps little. So new words link to each other, or to a word that
nothing else explains.
"""

import numpy as np
from numpy.typing import NDArray

from hiero.alignment.batches import PADDING, Batch, Linked
from hiero.alignment.counts import ANY, LONGEST_JUMP, UNLINKED, LinkTable

Floats = NDArray[np.float64]

_UNSEEN_COUNT = 0.003
_UNSEEN_UNLINKED_COUNT = 0.00001
_SAME_SPELLING_COUNT = 1.0
"""Added to the count of two identical words, so that names and numbers link to their copies."""
_UNLINKED_WEIGHT = 0.7
_LINK_PROBABILITY = 0.4
"""A link is made where the mean of the two models' probabilities is above this."""
_JUMP_PRIOR = 5 / (1 + np.abs(np.arange(-LONGEST_JUMP, LONGEST_JUMP + 1) - 1)) ** 2
"""Pseudo-counts that favour a jump to the next word. They matter only in a small corpus."""


def align_batch(
    table: LinkTable, batch: Batch, counted: Linked | None = None, extra: Floats | None = None
) -> Linked:
    """Aligns each pair of the batch.

    `counted` holds the links that these same pairs added to the table. They are subtracted, or a
    rare word's wrong link would be its own evidence. `extra` holds additional link counts, indexed
    by source position and target position.
    """
    source, target = batch.source[:, :, None], batch.target[:, None, :]
    in_source, in_target = batch.source != PADDING, batch.target != PADDING
    together = table.count(source, target)
    seen = [table.count(source, ANY), table.count(ANY, target)]
    unlinked = [table.count(batch.source, UNLINKED), table.count(UNLINKED, batch.target)]
    if counted is not None:
        together = (together - counted).clip(0)
        seen = [(count - 1).clip(0) for count in seen]
        unlinked = [(unlinked[side] - ~counted.any(axis=2 - side)).clip(0) for side in (0, 1)]
    if extra is not None:
        together += extra
        seen = [seen[0] + extra.sum(axis=1)[:, None], seen[1] + extra.sum(axis=0)]
    together += _UNSEEN_COUNT + _SAME_SPELLING_COUNT * (source == target)
    together *= in_source[:, :, None] & in_target[:, None, :]
    words = 1 + table.jumps.sum() / 2  # About the number of linked words on a side.
    alone = [_UNLINKED_WEIGHT * (count + _UNSEEN_UNLINKED_COUNT) / words for count in unlinked]

    forward = _link_probabilities(
        together / (seen[0] + 1), np.where(in_target, alone[1], 1), in_source, table.jumps[0]
    )
    backward = _link_probabilities(
        (together / (seen[1] + 1)).transpose(0, 2, 1),
        np.where(in_source, alone[0], 1),
        in_target,
        table.jumps[1],
    )
    return (forward + backward.transpose(0, 2, 1)) / 2 > _LINK_PROBABILITY


def _link_probabilities(
    emissions: Floats, alone: Floats, present: NDArray[np.bool_], jump_counts: Floats
) -> Floats:
    """The forward-backward algorithm, where each word links to one position or to none.

    `emissions` and the result have the shape (pairs, positions, words). `alone` is each word's
    probability without a link, and `present` tells positions from padding. The state is the
    position last linked to, with one more state in front for the sentence's start.
    """
    pairs, positions, words = emissions.shape
    weights = jump_counts + _JUMP_PRIOR
    states = np.arange(-1, positions)
    moves = weights.take(states - states[:, None] + LONGEST_JUMP, mode="clip")
    ends = weights.take(present.sum(axis=1)[:, None] - states + LONGEST_JUMP, mode="clip")
    shares = 1 / (present @ moves[:, 1:].T + ends)  # Makes each state's jumps sum to one.
    emitted = np.zeros((words, pairs, positions + 1))
    emitted[:, :, 1:] = emissions.transpose(2, 0, 1)

    linking = np.empty_like(emitted)
    scales = np.empty((words, pairs, 1))
    before = np.zeros((pairs, positions + 1))
    before[:, 0] = 1
    for word in range(words):
        linking[word] = (before * shares) @ moves * emitted[word]
        before = linking[word] + before * alone[:, word, None]
        scales[word] = before.sum(axis=1, keepdims=True)
        before /= scales[word]

    after = ends * shares
    after /= (before * after).sum(axis=1, keepdims=True)
    for word in reversed(range(words)):
        after /= scales[word]
        linking[word] *= after
        after = (emitted[word] * after) @ moves.T * shares + after * alone[:, word, None]
    return linking[:, :, 1:].transpose(1, 2, 0)
