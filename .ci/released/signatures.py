"""Checks that the installed package has every public name of a release, and takes every call that the release took.

The argument is the folder that holds the release's package.
"""

import importlib
import inspect
import re
import sys
from collections.abc import Iterator
from inspect import Parameter, Signature
from pathlib import Path
from typing import Unpack, get_args, get_origin

MODULES = ("viscount", "viscount.dask")

# An Index is made only by the package, from a private handle.
PRIVATE_CONSTRUCTORS = ("viscount.Index",)

BY_POSITION = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
BY_KEYWORD = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def signature_of(value: object) -> Signature | None:
    try:
        return inspect.signature(value) if callable(value) else None
    except ValueError:  # What is built into Python may have none.
        return None


def members_of(kind: type) -> set[str]:
    """A class's public members, with those that only its instances have, and the keys of a TypedDict."""
    names = set(dir(kind))
    for base in kind.__mro__:
        if base.__module__.startswith("viscount"):
            names.update(inspect.get_annotations(base), re.findall(r"\bself\.(\w+)", inspect.getsource(base)))
    return {name for name in names if not name.startswith("_")}


def public_names() -> dict[str, Signature | None]:
    """Each public name of the package that the search path leads to, with its signature if it can be called."""
    for loaded in [name for name in sys.modules if name.partition(".")[0] == "viscount"]:
        del sys.modules[loaded]
    found = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            path, value = f"{module.__name__}.{name}", getattr(module, name)
            found[path] = None if path in PRIVATE_CONSTRUCTORS else signature_of(value)
            for member in members_of(value) if isinstance(value, type) else ():
                found[f"{path}.{member}"] = signature_of(getattr(value, member, None))
    return found


def keywords_of(parameter: Parameter) -> set[str]:
    """The keywords that a parameter takes: its own name, or the keys of the TypedDict that it unpacks."""
    if parameter.kind == Parameter.VAR_KEYWORD and get_origin(parameter.annotation) is Unpack:
        return set(get_args(parameter.annotation)[0].__annotations__)
    return {parameter.name} if parameter.kind in BY_KEYWORD else set()


def breaks(released: Signature, today: Signature) -> Iterator[str]:
    """The ways in which a call that fits the released signature may not fit today's."""
    positions = [each.name for each in today.parameters.values() if each.kind in BY_POSITION]
    keywords = {name for each in today.parameters.values() for name in keywords_of(each)}
    for position, old in enumerate(released.parameters.values()):
        if old.kind in VARIADIC and all(new.kind != old.kind for new in today.parameters.values()):
            yield f"no longer takes {old.name}"
        elif old.kind in BY_KEYWORD and old.name not in keywords:
            yield f"no longer takes the keyword {old.name}"
        elif old.kind in BY_POSITION and positions[position : position + 1] != [old.name]:
            yield f"no longer takes {old.name} in position {position}"
    required = {each.name for each in released.parameters.values() if each.default is Parameter.empty}
    for new in today.parameters.values():
        if new.default is Parameter.empty and new.kind not in VARIADIC and new.name not in required:
            yield f"now requires {new.name}"


def main(folder: str) -> None:
    today, installed = public_names(), sys.modules["viscount"].__file__
    sys.path.insert(0, str(Path(folder).resolve()))
    released = public_names()
    if sys.modules["viscount"].__file__ == installed:
        sys.exit(f"error: {folder} holds no package other than the installed one")

    faults = []
    for name, old in sorted(released.items()):
        if name not in today:
            faults.append(f"{name} is gone")
        elif old is not None:
            new = today[name]
            faults += [f"{name} {fault}" for fault in (["cannot be called"] if new is None else breaks(old, new))]
    if faults:
        sys.exit("\n".join(f"error: {fault}" for fault in faults))
    print(f"The release's {len(released)} public names and their parameters are kept.")


if __name__ == "__main__":
    main(sys.argv[1])
