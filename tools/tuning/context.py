"""Gives a trained model its context models, whose weights only tuning can set."""

from collections.abc import Callable

from hiero.context.classes import train_class_lm
from hiero.context.order import train_order_model
from hiero.context.rescorer_training import train_rescorer
from hiero.files import replace_atomically
from hiero.resources import Resources
from hiero.store.model import Model


def learn_missing_context(
    model: Model, resources: Resources, report: Callable[[str], None]
) -> None:
    """The new features change no translation until weights.txt names them."""
    folder = model.folder
    if model.settings.origin != "trained" or next(model.pairs(), None) is None:
        return
    if not (folder.class_lm.exists() and folder.word_classes.exists()):
        report("Learning word classes and their language model.")
        with (
            replace_atomically(folder.class_lm) as lm,
            replace_atomically(folder.word_classes) as classes,
        ):
            train_class_lm(lambda: (pair.target for pair in model.pairs()), classes, lm, resources)
    if model.settings.grammar != "tree" and not folder.order_model.exists():
        report("Learning the word order model.")
        with replace_atomically(folder.order_model) as path:
            train_order_model(model.pairs(), path, resources)
    if not folder.rescorer.exists():
        report("Learning the rescorer.")
        train_rescorer(model.pairs(), folder.rescorer, resources)
