"""Writes docs/python-reference.md from the installed package's docstrings. With --check it fails if that is stale."""

import inspect
import sys
import textwrap
from pathlib import Path
from typing import Any

import phenomxhm
import phenomxhm.bilby

PAGE = Path(__file__).parents[1] / "docs/python-reference.md"
NOTICE = "<!-- Generated from the docstrings by `make manual`. Do not edit. -->"


def is_ours(thing: Any) -> bool:
    return str(getattr(thing, "__module__", "")).startswith("phenomxhm")


def heading(name: str, thing: Any) -> str:
    """With its parameters, unless they are bilby's."""
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return name
    kept = [each.replace(annotation=each.empty) for each in parameters if each.name != "self" and each.name[0] != "_"]
    return name if name.startswith("bilby.") else f"{name}{inspect.Signature(kept)}"


def entry(name: str, thing: Any, level: int = 2) -> str:
    text = f"\n{'#' * level} `{name}`\n\n"
    if (call := heading(name, thing)) != name:
        text += textwrap.fill(call, 110, initial_indent="    ", subsequent_indent=" " * 8) + "\n\n"
    text += f"{inspect.cleandoc(thing.__doc__)}\n"
    for member, value in inspect.getmembers(thing) if inspect.isclass(thing) else []:
        function = value.fget if isinstance(value, property) else value
        # A likelihood's other methods are bilby's, and the three classes have the same.
        is_new = member != "waveform_generator" and not any(
            hasattr(base, member) for base in thing.__mro__ if not is_ours(base)
        )
        if (
            member[0] != "_"
            and is_ours(function)
            and function.__doc__
            and is_new
            and "bilby.MB" not in name
            and "Binning" not in name
        ):
            text += entry(f"{name.removeprefix('bilby.')}.{member}", value, level + 1)
    return text


def page() -> str:
    things = {name: getattr(phenomxhm, name) for name in phenomxhm.__all__ if name[0] != "_"}
    things = dict(sorted(things.items(), key=lambda pair: (inspect.isclass(pair[1]), pair[0])))
    things |= {f"bilby.{name}": getattr(phenomxhm.bilby, name) for name in phenomxhm.bilby.__all__}
    opening = f"{NOTICE}\n# Python reference\n\n{inspect.getdoc(phenomxhm)}\n"
    return opening + "".join(entry(name, thing) for name, thing in things.items())


if __name__ == "__main__":
    if "--check" not in sys.argv:
        PAGE.write_text(page())
    elif PAGE.read_text() != page():
        sys.exit(f"{PAGE.name} is stale: run `make manual`")
