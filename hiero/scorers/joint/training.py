"""Learns the joint model from aligned pairs."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hiero.scorers.joint.examples import Examples
from hiero.scorers.joint.learner import Learner
from hiero.scorers.joint.model import write_joint_model
from hiero.scorers.sampling import affordable
from hiero.scorers.scorer import Training

_SAMPLE_WORDS = 24_000_000  # The words of both sides count.
_BYTES_PER_WORD = 14
_MAX_PASSES = 12


@dataclass(frozen=True)
class Recipe:
    """The size of a network, and how long it is trained."""

    name: str
    width: int
    training_words: int
    """The number of passes is chosen so that about this many target words are seen."""
    least_passes: int


_JOINT = Recipe("joint model", width=128, training_words=3_500_000, least_passes=2)


def train_joint_model(training: Training, path: Path, recipe: Recipe = _JOINT) -> None:
    """Writes the file that `JointModel` reads, from a sample of the training pairs."""
    resources = training.resources
    examples = Examples(training.pairs, affordable(_SAMPLE_WORDS, _BYTES_PER_WORD, resources))
    passes = round(recipe.training_words / (examples.target_words + 1))
    passes = min(max(passes, recipe.least_passes), _MAX_PASSES)
    # Seeds 0 and 1 are exchanged, so that the default seed learns the networks that it always has.
    rng = np.random.default_rng(training.seed ^ 1)
    batches = [batch for _ in range(passes) for batch in examples.plan(rng)]
    # Dropout grows with the passes, so that a small corpus is not learned by heart.
    learner = Learner(examples, recipe.width, min(0.03 * passes, 0.25), len(batches), rng)
    for step, chosen in enumerate(batches, 1):
        learner.learn(step, examples.batch(chosen))
        resources.progress(f"Learning the {recipe.name}", step, len(batches))
    target = learner.target(np.arange(examples.target_rows.size))
    write_joint_model(
        path,
        (examples.source_rows, learner.source),
        (examples.target_rows, target),
        learner.weights | {"word_bias": learner.bias},
    )
