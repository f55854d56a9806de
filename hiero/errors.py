"""The errors that users see. Each message is one line that names the cause."""


class HieroError(Exception):
    """A failure with a known cause. `code` is stable, and is what the protocol reports."""

    code = "failed"


class InputError(HieroError):
    """Text, a file or an argument that cannot be used."""

    code = "bad_input"


class ModelError(HieroError):
    """A model that is missing, unfinished, damaged, too new or not writable."""

    code = "bad_model"


class UnknownPairError(HieroError):
    """Something was to be removed that had never been added."""

    code = "not_found"
