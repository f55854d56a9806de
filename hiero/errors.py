"""The errors that users see. Each message is one line that names the cause."""

import errno

RESTORE = "restore the model from a backup, or train it again"
"""The remedy for damage that hiero cannot mend."""


class HieroError(Exception):
    """A failure with a known cause. `code` is stable, and is what the protocol reports."""

    code = "failed"


class InputError(HieroError):
    """Text, a file or an argument that cannot be used."""

    code = "bad_input"


class TooLargeError(InputError):
    """A request that would take more memory than the budget leaves for it."""

    code = "too_large"


class ModelError(HieroError):
    """A model that is missing, unfinished, damaged, too new or not writable."""

    code = "bad_model"


class DiskFullError(HieroError):
    """A write found no room, and changed nothing."""

    code = "disk_full"


class UnknownPairError(HieroError):
    """Something was to be removed that had never been added."""

    code = "not_found"


def system_error(error: OSError, place: object = None) -> HieroError:
    """The error to report for a failed system call. `place` is named if the call names no file."""
    is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    place = error.filename or place
    cause = error.strerror or str(error)
    return (DiskFullError if is_full else HieroError)(f"{place}: {cause}" if place else cause)


def missing_library(error: ModuleNotFoundError) -> HieroError:
    """The error to report when a light install lacks a library."""
    module = (error.name or "").partition(".")[0]
    package = {"Stemmer": "PyStemmer", "kenlm": "ufal.kenlm"}
    return HieroError(
        f"this needs {package.get(module, module)}, which is not installed; "
        "install it with pip, or install hiero with all its dependencies"
    )
