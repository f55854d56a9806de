"""Failures that belong to the protocol rather than to the model."""

from hiero.errors import HieroError


class RequestError(HieroError):
    """A request was refused or could not be finished. `code` is the error code in the reply."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[1])


class PassThrough(RequestError):
    """A record is to be written as it came. Any message is a warning, and not a failure."""

    def __init__(self, message: str = "") -> None:
        super().__init__("bad_input", message)
