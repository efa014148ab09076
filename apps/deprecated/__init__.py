"""An import hook that forwards the paths, names and arguments of earlier releases, with a `DeprecationWarning`.

They are listed in `table.py`. Nothing in the project itself may use one.
"""

import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from apps.deprecated.table import MOVED, RENAMED, RENAMED_ARGUMENTS

__all__ = ["MOVED", "RENAMED", "RENAMED_ARGUMENTS", "install"]


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder:
    """The import hook, which steps in only for the modules in the table."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in MOVED and name not in RENAMED and name not in RENAMED_ARGUMENTS:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin:  # a folder with nothing left but __pycache__ has none
            spec.loader = _ForwardingLoader(name, spec.origin)
            return spec
        was_package = any(old.startswith(f"{name}.") for old in MOVED)
        return ModuleSpec(name, _AliasLoader(name, MOVED[name]), is_package=was_package)


class _AliasLoader(SourceFileLoader):
    """The loader of an old path. It gives the very module that is now at `self.path`."""

    def exec_module(self, module: ModuleType) -> None:
        _warn(self.name, self.path)
        present = import_module(self.path)
        if hasattr(module, "__path__"):
            # An old package stays apart from the new one, since its modules may have gone to several places.
            vars(module)["__getattr__"] = lambda name: _from_package(self.name, present, name)
        else:
            sys.modules[self.name] = present


def _from_package(old: str, present: ModuleType, name: str) -> Any:
    return import_module(f"{old}.{name}") if f"{old}.{name}" in MOVED else getattr(present, name)


class _ForwardingLoader(SourceFileLoader):
    """The loader of a present module. It adds the old names to the module, its classes and its functions."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        renamed = RENAMED.get(self.name, {})
        for old, new in renamed.items():
            owner, _, attribute = old.rpartition(".")
            if owner:
                _add_old_attribute(getattr(module, owner), attribute, new)
        for path, arguments in RENAMED_ARGUMENTS.get(self.name, {}).items():
            owner, _, name = path.rpartition(".")
            holder = getattr(module, owner) if owner else module
            setattr(holder, name, _with_old_arguments(vars(holder)[name], arguments))

        def forward(name: str) -> Any:
            if name in renamed:
                place, _, new = renamed[name].rpartition(":")
            elif self.name in MOVED and not name.startswith("_") and not _is_submodule(module, name):
                # It was a module, and is now a package with that module inside.
                place, new = MOVED[self.name], name
            else:
                raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
            found = getattr(import_module(place) if place else module, new)
            _warn(f"{self.name}.{name}", f"{place or self.name}.{new}")
            return found

        vars(module)["__getattr__"] = forward


def _is_submodule(package: ModuleType, name: str) -> bool:
    """`from package import submodule` asks for it as an attribute first, and must not be sent elsewhere."""
    return PathFinder.find_spec(f"{package.__name__}.{name}", vars(package).get("__path__", [])) is not None


def _add_old_attribute(owner: type, old: str, new: str) -> None:
    inherited: Any = vars(owner).get("__init_subclass__")

    def init_subclass(subclass: type, /, **options: Any) -> None:
        """A subclass that overrides the old name overrides the new one."""
        if old in vars(subclass):
            _warn(old, new)
            setattr(subclass, new, vars(subclass)[old])
        parent = inherited.__get__(None, subclass) if inherited else super(owner, subclass).__init_subclass__  # type: ignore[arg-type]
        parent(**options)

    type.__setattr__(owner, old, _OldAttribute(old, new))
    type.__setattr__(owner, "__init_subclass__", classmethod(init_subclass))


class _OldAttribute:
    """A descriptor that reads and writes the attribute under its new name."""

    def __init__(self, old: str, new: str) -> None:
        self.old, self.new = old, new

    def __get__(self, instance: object, owner: type) -> Any:
        if instance is None and not hasattr(owner, self.new):
            return self  # only instances have it
        _warn(self.old, self.new)
        return getattr(owner if instance is None else instance, self.new)

    def __set__(self, instance: object, value: object) -> None:
        _warn(self.old, self.new)
        setattr(instance, self.new, value)


def _with_old_arguments(function: Callable[..., Any], renamed: Mapping[str, str]) -> Any:
    if isinstance(function, classmethod | staticmethod):
        return type(function)(_with_old_arguments(function.__func__, renamed))

    @wraps(function)
    def call(*args: Any, **named: Any) -> Any:
        for old in renamed.keys() & named.keys():
            _warn(f"The argument {old}", renamed[old])
            named[renamed[old]] = named.pop(old)
        return function(*args, **named)

    return call


def _warn(old: str, new: str) -> None:
    warnings.warn(f"{old} is now {new}.", DeprecationWarning, stacklevel=3)
