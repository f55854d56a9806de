"""`neural.json`, which attaches a neural model. Reading it opens no model."""

import json
import os
from pathlib import Path

from hiero.checksums import replace_recorded
from hiero.errors import ModelError
from hiero.model.files.base_link import checked_places, places_of
from hiero.model.files.folder import ModelFolder
from hiero.scorers.neural.attachment import Attachment

_TEXTS = ("prefix", "source_token", "target_token")


def write_attachment(folder: ModelFolder, attachment: Attachment) -> None:
    fields = {name: getattr(attachment, name) for name in _TEXTS}
    fields["places"] = places_of(folder.path, attachment.folder)
    with replace_recorded(folder.neural_link) as unfinished:
        unfinished.write_text(json.dumps(fields) + "\n", encoding="ascii")


def read_attachment(folder: ModelFolder) -> Attachment | None:
    """The model at the first of its places that has one, or else at the last place."""
    path = folder.neural_link
    try:
        fields = json.loads(path.read_bytes())
        places, texts = checked_places(fields["places"]), [fields[name] for name in _TEXTS]
        "".join(texts).encode()  # Raises unless each is text that a tokeniser can take.
        paths = (Path(os.path.normpath(folder.path.resolve() / place)) for place in places)
        found = [Attachment(one, *texts) for one in paths]
        return next((one for one in found if one.weights_file.is_file()), found[-1])
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror}") from None
    except (ValueError, LookupError, TypeError, RecursionError):
        raise ModelError(f"{path}: is damaged; `hiero attach` writes it again") from None
