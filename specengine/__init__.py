"""specengine: a rules engine for railway marshalling yards. This is the public API, for callers and plugins alike.

Names are imported on first use, so that `specengine --help` need not wait for sympy, nor a plugin for the reports.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from specengine.version import __version__ as __version__

_PARTS = ("specengine.api", "specengine.api_tools")

if TYPE_CHECKING:
    from specengine.api import *  # noqa: F403
    from specengine.api_tools import *  # noqa: F403
else:

    def __getattr__(name):
        if name == "__all__":
            return [public for part in _PARTS for public in import_module(part).__all__]
        is_module = not name.isidentifier() or name.startswith("__") or find_spec(f"{__name__}.{name}")
        for part in () if is_module else map(import_module, _PARTS):
            if name in part.__all__:
                globals()[name] = getattr(part, name)
                return globals()[name]
        raise AttributeError(f"module 'specengine' has no attribute {name!r}")

    def __dir__():
        return [*__getattr__("__all__"), "__version__"]
