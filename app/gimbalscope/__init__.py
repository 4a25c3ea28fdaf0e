"""See, handle and debug 3D rotations. Only the names in `__all__` are public."""

from gimbalscope.errors import InputError
from gimbalscope.maths.rotation import Rotation

__version__ = "1.0.0"
__all__ = ["InputError", "Rotation"]
