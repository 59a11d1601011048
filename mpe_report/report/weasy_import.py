"""What WeasyPrint's import can do without."""

import contextlib
import ctypes.util
import importlib
import sys
from collections.abc import Iterator
from typing import Any

_SELDOM_USED = ("fontTools.subset", "fontTools.varLib.instancer")


@contextlib.contextmanager
def no_search() -> Iterator[None]:
    """On Linux the libraries load by their own names. WeasyPrint first searches for their Windows
    names, starting ldconfig, gcc and ld for each, which is a sixth of a cold render.
    """
    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


class _Later:
    """Stands for a module, or for a name in it, until it is used."""

    def __init__(self, module: str, name: str = "") -> None:
        self._module, self._name = module, name

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return _Later(self._module, name)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return getattr(importlib.import_module(self._module), self._name)(*arguments, **named)


@contextlib.contextmanager
def font_tools_later() -> Iterator[None]:
    """A fifth of WeasyPrint's import is for variable fonts and for machines without HarfBuzz."""
    later = {name: _Later(name) for name in _SELDOM_USED if name not in sys.modules}
    sys.modules.update(later)  # type: ignore[arg-type]
    try:
        yield
    finally:
        for name in later:
            del sys.modules[name]
