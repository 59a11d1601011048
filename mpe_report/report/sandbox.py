"""The Jinja environment: a house style first, then our templates, with no way out of either."""

import traceback
from collections.abc import Callable
from contextvars import ContextVar
from functools import lru_cache
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
from jinja2 import meta
from jinja2.runtime import Context
from jinja2.sandbox import SandboxedEnvironment
from jinja2.utils import missing

from mpe_report.device.typed import Refusal
from mpe_report.errors import InputError, Location
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake
from mpe_report.report import numbers, template_cache, typesetting
from mpe_report.report.release_1_0.files import own_text
from mpe_report.report.release_1_0.names import DERIVED
from mpe_report.rules.spectrum import Span

OURS = Path(str(resources.files("mpe_report.templates")))
# Whose objects a template may look into. A path or a data frame could read and write files.
_OPEN_TO_TEMPLATES = ("mpe_report", "builtins", "jinja2", "markupsafe", "datetime")


# The variables and attributes that templates look at, while a house style is rendered.
_READ: ContextVar[set[str] | None] = ContextVar("read", default=None)


def _note(name: str) -> None:
    if (read := _READ.get()) is not None:
        read.add(name)


class _HouseContext(Context):
    def resolve_or_missing(self, key: str) -> Any:
        _note(key)
        return self._derived(key, ())

    def _derived(self, key: str, sought: tuple[str, ...]) -> Any:
        value = super().resolve_or_missing(key)
        if value is not missing or key not in DERIVED or key in sought:
            return value
        names, derive = DERIVED[key]
        sources = [self._derived(name, (*sought, key)) for name in names.split()]
        return (
            missing if any(own is missing or own is None for own in sources) else derive(*sources)
        )


class _HouseSandbox(SandboxedEnvironment):
    context_class = _HouseContext

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        _note(f".{attr}")
        is_open = type(obj).__module__.startswith(_OPEN_TO_TEMPLATES)
        return is_open and super().is_safe_attribute(obj, attr, value)


class _Loader(jinja2.BaseLoader):
    """`default/NAME` is always ours, so that a house template can extend the one it replaces."""

    def __init__(self, house: Path | None) -> None:
        self.house = house

    def _find(self, name: str) -> tuple[Path, int] | None:
        first, *rest = pieces = jinja2.loaders.split_template_path(name) or [""]
        path = OURS.joinpath(*(rest if first == "default" else pieces))
        if self.house and first != "default" and own_text(self.house, "/".join(pieces)) is not None:
            path = self.house.joinpath(*pieces)
        return (path, path.stat().st_mtime_ns) if path.is_file() else None

    def get_source(self, _: jinja2.Environment, name: str) -> tuple[str, str, Callable[[], bool]]:
        found = self._find(name)
        if not found:
            raise jinja2.TemplateNotFound(name, f"there is no template `{name}`")
        path, intake = found[0], Intake()
        try:
            source = files.read_text(path, limits.YAML_BYTES, intake)
        except Refusal as refusal:
            intake.stop(Location(str(path)), str(refusal))
        return typesetting.bind_units(source), str(path), lambda: self._find(name) == found


@lru_cache(maxsize=4)
def _environment(house: Path | None) -> jinja2.Environment:
    """Ours alone need no sandbox, which checks every attribute and call."""
    kind = _HouseSandbox if house else jinja2.Environment
    environment = kind(
        loader=_Loader(house),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        extensions=["jinja2.ext.do"],
        bytecode_cache=template_cache.open_cache("house" if house else "own"),
    )
    environment.filters.update(numbers.FILTERS | typesetting.FILTERS)
    environment.tests["overlapping"] = Span.overlaps  # for release 1.0's templates
    return environment


def variables_of(source: str) -> set[str]:
    """Those that a template reads and does not set. Rendering it will say what is wrong in it."""
    try:
        return meta.find_undeclared_variables(_environment(None).parse(source))
    except (jinja2.TemplateError, RecursionError):
        return set()


def render_template(
    name: str, context: dict[str, Any], house: Path | None = None, read: set[str] | None = None
) -> str:
    """`read` is given the variables, and the `.attributes`, that the templates look at."""
    if house and not house.is_dir():
        message = "there is no such folder: `mpe-report templates FOLDER` makes one"
        raise InputError([Location(str(house)).problem(message)])
    reading = _READ.set(read)
    try:
        return _environment(house).get_template(name).render(context)
    except InputError:
        raise
    except Exception as error:  # a house template can fail in any way that Python can
        if not house:
            raise
        raise InputError([_place(error, house).problem(f"in this template: {error}")]) from None
    finally:
        _READ.reset(reading)


def _place(error: Exception, house: Path) -> Location:
    if isinstance(error, jinja2.TemplateSyntaxError):
        return Location(error.filename or str(house), error.lineno)
    frames = [
        f for f in traceback.extract_tb(error.__traceback__) if not f.filename.endswith(".py")
    ]
    frames = [f for f in frames if Path(f.filename).is_relative_to(house)] or frames
    return Location(frames[-1].filename, frames[-1].lineno or 1) if frames else Location(str(house))
