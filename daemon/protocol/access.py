"""Who may change the model."""

from dataclasses import dataclass, field

from hiero.daemon.protocol.errors import RequestError


@dataclass
class UpdatePolicy:
    """Decides whether the clients of one listening socket may update the model."""

    allowed: bool = True
    local: bool = True
    """Whether only this machine can connect."""
    token: str | None = field(default=None, repr=False)
    """The secret that every update must carry, even from this machine. None asks for none."""
    refusal: str = "the server was started without --allow-updates"
    """The reason to give if updates are not allowed."""

    @property
    def lacks_token(self) -> bool:
        """Whether updates are refused only because other machines can connect without a token."""
        return self.allowed and not self.local and self.token is None

    @property
    def is_open(self) -> bool:
        """Whether updates are possible, given the right token if one is set."""
        return self.allowed and not self.lacks_token

    def check(self, token: str | None) -> None:
        """Raises unless an update that carries `token` may go ahead."""
        if not self.allowed:
            raise RequestError("forbidden", self.refusal)
        if self.lacks_token:
            raise RequestError(
                "forbidden", "off loopback, updates need --token-file or HIERO_TOKEN on the server"
            )
        if self.token is not None and not _same_secret(token or "", self.token):
            raise RequestError("forbidden", "the token is missing or wrong")


def _same_secret(given: str, secret: str) -> bool:
    import hmac  # Loads OpenSSL, which few runs need.

    return hmac.compare_digest(
        given.encode(errors="surrogatepass"), secret.encode(errors="surrogatepass")
    )
