"""Gives the public classes their public place."""
from __future__ import annotations

import sys
import typing


def publish(public: type, module: str) -> None:
    """Has pickles and tracebacks name `module`, which will not move, as the home of a class.

    `typing.get_type_hints` would look there for the names in its annotations, so those are resolved first.
    """
    written = vars(public).get("__annotations__", {})
    # Python 3.9 cannot evaluate `float | None`.
    spelled = {name: f"Union[{text.replace(' | ', ', ')}]" if " | " in text else text for name, text in written.items()}
    names = {**vars(sys.modules[public.__module__]), "Union": typing.Union}
    public.__annotations__ = typing.get_type_hints(type("Fields", (), {"__annotations__": spelled}), names)
    public.__module__ = module
