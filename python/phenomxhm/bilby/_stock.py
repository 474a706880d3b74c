"""Tells bilby's own functions from a user's, whose effect we cannot know."""

from collections.abc import Iterable
from itertools import product
from typing import Any


class NotCovered(Exception):
    """Why the fast path cannot take a setting."""


def is_stock(function: Any, name: str) -> bool:
    module = getattr(function, "__module__", None) or ""
    return (
        module.startswith(("bilby.", "bilby_tgr.", "phenomxhm."))
        and function.__name__ == name
        and not hasattr(function, "__wrapped__")
    )


def require_stock(owner: object, methods: Iterable[str]) -> None:
    """Of one of our likelihoods, the methods that ours override count too. An object may lack some."""
    for name, holder in product(sorted(methods), [owner, getattr(owner, "_parent", owner)]):
        if hasattr(holder, name) and not is_stock(getattr(holder, name), name):
            raise NotCovered(f"{type(owner).__name__}.{name} is not bilby's own")
