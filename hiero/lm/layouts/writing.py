"""Writing a model as a KenLM binary of either layout."""

from pathlib import Path

from hiero.lm.forms import Form
from hiero.lm.layouts.probing import write_probing
from hiero.lm.layouts.trie import write_trie
from hiero.lm.ngrams import BackoffModel
from hiero.lm.workspace import Workspace
from hiero.resources import Progress


def write_binary(
    model: BackoffModel, path: Path, form: Form, workspace: Workspace, progress: Progress
) -> None:
    if form.layout == "trie":
        write_trie(model, path, form.bits, workspace, progress)
    else:
        write_probing(model, path, workspace, progress)
