"""The dates in files of pairs."""

from datetime import UTC, datetime


def unix_time(text: str) -> int | None:
    """Reads ISO 8601, as TMX and PO headers write it. None if it is no date; UTC by default."""
    try:
        found = datetime.fromisoformat(text.strip())
        return int(found.replace(tzinfo=found.tzinfo or UTC).timestamp())
    except (ValueError, OverflowError):
        return None


def iso_date(time: int, *, is_basic: bool = False) -> str:
    """A Unix time in UTC. TMX wants the basic form, which has no hyphens and colons."""
    text = datetime.fromtimestamp(time, UTC).isoformat().replace("+00:00", "Z")
    return text.replace("-", "").replace(":", "") if is_basic else text
