"""Fire and explosion risk around industrial sites.

The names in `__all__` here and in `georisk.physics` are public. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from georisk.errors import GeoriskError, SiteError
from georisk.version import __version__

if TYPE_CHECKING:
    from georisk.api.assessment import Assessment, assess
    from georisk.api.calc import calc
    from georisk.api.compare import Comparison, compare
    from georisk.api.load import load_site
    from georisk.api.place import Placement, place

__all__ = [
    "Assessment",
    "Comparison",
    "GeoriskError",
    "Placement",
    "SiteError",
    "__version__",
    "assess",
    "calc",
    "compare",
    "load_site",
    "place",
]

# Loaded on first use, so that `georisk --help` does not wait for numba and GDAL.
_MODULE_OF = {
    "Assessment": "georisk.api.assessment",
    "assess": "georisk.api.assessment",
    "calc": "georisk.api.calc",
    "Comparison": "georisk.api.compare",
    "compare": "georisk.api.compare",
    "load_site": "georisk.api.load",
    "Placement": "georisk.api.place",
    "place": "georisk.api.place",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'georisk' has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
