"""Gives a trained model its context models, whose weights only tuning can set."""

from collections.abc import Callable

from hiero.files import replace_atomically
from hiero.model.engine import Engine
from hiero.pipelines.indexing import index_matches
from hiero.resources import Resources, release_memory
from hiero.scorers.channel import train_channel_model
from hiero.scorers.classes import train_class_lm
from hiero.scorers.joint.training import train_joint_model


def learn_missing_context(
    model: Engine, resources: Resources, report: Callable[[str], None]
) -> None:
    """The new features change no translation until weights.txt names them."""
    folder = model.folder
    if model.settings.origin != "trained" or next(model.pairs(), None) is None:
        return
    index_matches(model.store, resources.progress)
    if not (folder.class_lm.exists() and folder.word_classes.exists()):
        report("Learning word classes and their language model.")
        with (
            replace_atomically(folder.class_lm) as lm,
            replace_atomically(folder.word_classes) as classes,
        ):
            train_class_lm(lambda: (pair.target for pair in model.pairs()), classes, lm, resources)
        release_memory()
    if not folder.joint_model.exists():
        report("Learning the joint model.")
        train_joint_model(model.pairs, folder.joint_model, resources)
        release_memory()
    if not folder.channel_model.exists():
        report("Learning the channel model.")
        train_channel_model(model.pairs, folder.channel_model, resources)
        release_memory()
