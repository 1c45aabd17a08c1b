"""Find an engine by the name that a pack gives it."""

import pkgutil
from functools import cache
from importlib import import_module

from annotation import engines
from annotation.engines.base import Method
from annotation.engines.grammar import GrammarError
from lexicon.messages import gettext as _


@cache
def engine_class(name: str) -> type[Method]:
    """An engine is a package beside this module that names its class `ENGINE`."""
    packages = [module.name for module in pkgutil.iter_modules(engines.__path__) if module.ispkg]
    if name in packages and (found := _engine_in(name)):
        return found
    message = _("There is no engine “%(name)s”. The engines are: %(names)s.")
    raise GrammarError(message % {"name": name, "names": ", ".join(filter(_engine_in, packages))})


def _engine_in(package: str) -> type[Method] | None:
    return getattr(import_module(f"{engines.__name__}.{package}"), "ENGINE", None)
