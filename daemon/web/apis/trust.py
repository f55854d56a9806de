"""The fields that say how far to trust a translation, which hiero adds to other servers' APIs."""

from hiero.daemon.web.gateway import Json


def trust_fields(reply: Json) -> Json:
    """Picks them from a reply of the JSON stream."""
    return {name: reply[name] for name in ("confidence", "warnings", "withheld") if name in reply}
