"""Learns the joint model from aligned pairs."""

from pathlib import Path

import numpy as np

from hiero.scorers.effort import Recipe
from hiero.scorers.joint.checkpoints import Checkpoint
from hiero.scorers.joint.examples import Examples
from hiero.scorers.joint.learner import Learner
from hiero.scorers.joint.model import write_joint_model
from hiero.scorers.sampling import affordable
from hiero.scorers.scorer import Training

_SAMPLE_WORDS = 24_000_000  # The words of both sides count.
_BYTES_PER_WORD = 14


def train_joint_model(training: Training, path: Path, recipe: Recipe) -> None:
    """Writes the file that `JointModel` reads, from a sample of the training pairs."""
    resources = training.resources
    examples = Examples(training.pairs, affordable(_SAMPLE_WORDS, _BYTES_PER_WORD, resources))
    passes = round(recipe.training_words / (examples.target_words + 1))
    passes = min(max(passes, recipe.least_passes), recipe.most_passes)
    rng = np.random.default_rng(training.seed)
    batches = [batch for _ in range(passes) for batch in examples.plan(rng)]
    # Dropout grows with the passes and the width, so that a small corpus is not learned by heart.
    dropout = min(0.04 + 0.008 * passes, 0.2) * (recipe.width / 128) ** 0.5
    learner = Learner(examples, recipe.width, dropout, len(batches), rng)
    saved = resources.resume_dir and resources.resume_dir / path.name
    checkpoint = Checkpoint(saved, learner.arrays, rng)
    for step in range(checkpoint.restore() + 1, len(batches) + 1):
        learner.learn(step, examples.batch(batches[step - 1]))
        checkpoint.save_if_due(step)
        resources.progress(f"Learning the {path.stem.replace('-', ' ')}", step, len(batches))
    target = learner.target(np.arange(examples.target_rows.size))
    write_joint_model(
        path,
        (examples.source_rows, learner.source),
        (examples.target_rows, target),
        learner.weights | {"word_bias": learner.bias},
    )
