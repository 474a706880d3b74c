"""Tells bilby's own functions from a user's, whose effect we cannot know."""

from collections.abc import Iterable
from typing import Any


class NotCovered(Exception):
    """Why the fast path cannot take a setting."""


def is_stock(function: Any, name: str) -> bool:
    module = getattr(function, "__module__", None) or ""
    return module.startswith("bilby.") and function.__name__ == name and not hasattr(function, "__wrapped__")


def require_stock(owner: object, methods: Iterable[str]) -> None:
    for name in sorted(methods):
        if not is_stock(getattr(owner, name, None), name):
            raise NotCovered(f"{type(owner).__name__}.{name} is not bilby's own")
