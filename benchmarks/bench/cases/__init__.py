"""A case is a module here with a function `measure(bench: Bench) -> Result`. Its name is the module's."""

import importlib
import pkgutil
from collections.abc import Callable

from ..bench import Bench
from ..report import Result


def names() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(__path__))


def load(name: str) -> Callable[[Bench], Result]:
    measure: Callable[[Bench], Result] = importlib.import_module(f"{__name__}.{name}").measure
    return measure
