"""specengine: a rules engine for railway marshalling yards. `__init__.pyi` lists the public API.

Names are imported on first use, so that `specengine --help` need not wait for sympy, nor a plugin for the reports.
"""

import lazy_loader

from specengine.base.version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
