"""Small pieces of the sentences that users read."""

from collections.abc import Sequence


def listed(names: Sequence[str], most: int = 6, separator: str = ", ") -> str:
    """The first few names, and how many more there are."""
    return separator.join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
