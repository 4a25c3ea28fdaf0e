"""See, handle and debug 3D rotations. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gimbalscope.errors import InputError
from gimbalscope.maths.rotation import Rotation

if TYPE_CHECKING:
    from gimbalscope.analysis.report import Diagnosis, Explanation
    from gimbalscope.formats.comparing import diagnose
    from gimbalscope.showing import show

__version__ = "1.0.0"
__all__ = ["Diagnosis", "Explanation", "InputError", "Rotation", "diagnose", "show"]

_ON_FIRST_USE = {
    "Diagnosis": "analysis.report",
    "Explanation": "analysis.report",
    "diagnose": "formats.comparing",
    "show": "showing",
}


def __getattr__(name: str) -> Any:
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module 'gimbalscope' has no attribute '{name}'")
    return getattr(import_module(f"gimbalscope.{_ON_FIRST_USE[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
