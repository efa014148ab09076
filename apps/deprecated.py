"""Forwarding of import paths and names that a released version had, each with a `DeprecationWarning`.

Programs written against a release keep working. Nothing in the project itself may use a name from these tables.
"""

import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# Old module or package: where it is now. An old module whose path is now a package's lends that package its names.
MOVED: dict[str, str] = {
    "apps.intake.proofing": "apps.intake.review",
    "apps.intake.proofing.leaves": "apps.intake.review.pages",
    "apps.intake.reading.alignment": "apps.intake.reading.numbering.alignment",
    "apps.intake.reading.archives": "apps.intake.reading.formats.archives",
    "apps.intake.reading.binding": "apps.intake.reading.numbering.binding",
    "apps.intake.reading.converting": "apps.intake.reading.formats.converting",
    "apps.intake.reading.dates": "apps.intake.reading.furniture.dates",
    "apps.intake.reading.decoding": "apps.intake.reading.formats.text.decoding",
    "apps.intake.reading.evidence": "apps.intake.reading.numbering.evidence",
    "apps.intake.reading.fragments": "apps.intake.reading.pagination.fragments",
    "apps.intake.reading.furniture": "apps.intake.reading.furniture.roles",
    "apps.intake.reading.headers": "apps.intake.reading.furniture.headers",
    "apps.intake.reading.kinds": "apps.intake.reading.formats.kinds",
    "apps.intake.reading.latex": "apps.intake.reading.formats.text.latex",
    "apps.intake.reading.letters": "apps.intake.reading.pagination.letters",
    "apps.intake.reading.limits": "apps.intake.reading.formats.limits",
    "apps.intake.reading.line_kinds": "apps.intake.reading.furniture.line_kinds",
    "apps.intake.reading.margins": "apps.intake.reading.furniture.margins",
    "apps.intake.reading.markdown": "apps.intake.reading.formats.text.markdown",
    "apps.intake.reading.markdown_blocks": "apps.intake.reading.formats.text.markdown_blocks",
    "apps.intake.reading.notices": "apps.intake.reading.furniture.notices",
    "apps.intake.reading.numbering": "apps.intake.reading.numbering.sheets",
    "apps.intake.reading.pages": "apps.intake.reading.pagination.pages",
    "apps.intake.reading.paragraphs": "apps.intake.reading.pagination.paragraphs",
    "apps.intake.reading.parts": "apps.intake.reading.furniture.parts",
    "apps.intake.reading.printed": "apps.intake.reading.formats.pdf",
    "apps.intake.reading.printed.zones": "apps.intake.reading.furniture.zones",
    "apps.intake.reading.recurrence": "apps.intake.reading.furniture.recurrence",
    "apps.intake.reading.surroundings": "apps.intake.reading.furniture.surroundings",
    "apps.intake.reading.text_lines": "apps.intake.reading.formats.text.text_lines",
    "apps.intake.reading.typography": "apps.intake.reading.formats.typography",
    "apps.intake.reading.word": "apps.intake.reading.formats.word",
    "apps.intake.reading.word.accepting": "apps.intake.reading.formats.word.ooxml.tracked_changes",
    "apps.intake.reading.word.cells": "apps.intake.reading.formats.word.content.tab_columns",
    "apps.intake.reading.word.characters": "apps.intake.reading.formats.word.ooxml.characters",
    "apps.intake.reading.word.drawings": "apps.intake.reading.formats.word.ooxml.drawings",
    "apps.intake.reading.word.fields": "apps.intake.reading.formats.word.ooxml.fields",
    "apps.intake.reading.word.floats": "apps.intake.reading.formats.word.pages.floats",
    "apps.intake.reading.word.joining": "apps.intake.reading.formats.word.pages.line_joining",
    "apps.intake.reading.word.leaves": "apps.intake.reading.formats.word.pages.page",
    "apps.intake.reading.word.lines": "apps.intake.reading.formats.word.pages.source_lines",
    "apps.intake.reading.word.lists": "apps.intake.reading.formats.word.ooxml.lists",
    "apps.intake.reading.word.markup": "apps.intake.reading.formats.word.ooxml.values",
    "apps.intake.reading.word.measure": "apps.intake.reading.formats.word.content.measure",
    "apps.intake.reading.word.package": "apps.intake.reading.formats.word.ooxml.package",
    "apps.intake.reading.word.pagination": "apps.intake.reading.formats.word.pages.pagination",
    "apps.intake.reading.word.paragraphs": "apps.intake.reading.formats.word.content.paragraphs",
    "apps.intake.reading.word.rich_text": "apps.intake.reading.formats.word.pages.rtf_sections",
    "apps.intake.reading.word.rows": "apps.intake.reading.formats.word.content.rows",
    "apps.intake.reading.word.runs": "apps.intake.reading.formats.word.content.runs",
    "apps.intake.reading.word.sections": "apps.intake.reading.formats.word.pages.sections",
    "apps.intake.reading.word.story": "apps.intake.reading.formats.word.content.story",
    "apps.intake.reading.word.styles": "apps.intake.reading.formats.word.ooxml.styles",
    "apps.intake.reading.word.tables": "apps.intake.reading.formats.word.content.tables",
    "apps.intake.reading.word.typed_sheets": "apps.intake.reading.formats.word.pages.typed_headers",
    "apps.intake.services.fates": "apps.intake.services.import_plan",
    "apps.looseleaf.body": "apps.looseleaf.text.body",
    "apps.looseleaf.check_sheet": "apps.looseleaf.front_matter.check_sheet",
    "apps.looseleaf.check_sheet_text": "apps.looseleaf.front_matter.check_sheet_text",
    "apps.looseleaf.contents": "apps.looseleaf.front_matter.contents",
    "apps.looseleaf.headings": "apps.looseleaf.text.headings",
    "apps.looseleaf.item_levels": "apps.looseleaf.outline.item_levels",
    "apps.looseleaf.landmarks": "apps.looseleaf.text.prefilter",
    "apps.looseleaf.legend": "apps.looseleaf.front_matter.legend",
    "apps.looseleaf.markers": "apps.looseleaf.outline.markers",
    "apps.looseleaf.moves": "apps.looseleaf.text.moved_notes",
    "apps.looseleaf.numerals": "apps.looseleaf.numbering.numerals",
    "apps.looseleaf.outline": "apps.looseleaf.outline.tree",
    "apps.looseleaf.outline_walk": "apps.looseleaf.outline.parser",
    "apps.looseleaf.paragraph_numbers": "apps.looseleaf.numbering.paragraph_numbers",
    "apps.looseleaf.revisions": "apps.looseleaf.numbering.revisions",
    "apps.looseleaf.sheet_numbers": "apps.looseleaf.numbering.sheet_numbers",
    "apps.looseleaf.word_differences": "apps.looseleaf.text.word_diff",
    "apps.tariffs.shelf": "apps.tariffs.cache",
}

# By the module's present path. Old name: "new", or "other.module:new". "Class.old": "new" is an attribute.
RENAMED: dict[str, dict[str, str]] = {
    "apps.intake.reading.identity": {"read_style": "apps.intake.reading.style:read_style"},
    "apps.intake.reading.formats.word.content.measure": {"Face": "FontMetrics", "face_of": "font_metrics"},
    "apps.intake.reading.formats.word.content.paragraphs": {"set_line": "line_strip"},
    "apps.intake.reading.formats.word.content.runs": {"Stretch": "Segment"},
    "apps.intake.reading.formats.word.content.story": {"Room": "TextArea"},
    "apps.intake.reading.formats.word.content.tab_columns": {"line_up": "align_tab_rows"},
    "apps.intake.reading.formats.word.pages.floats": {"located": "float_positions"},
    "apps.intake.reading.formats.word.pages.page": {"Leaf": "WordPage"},
    "apps.intake.reading.formats.word.strips": {"Turn": "PageBreak", "Reach": "Extent"},
    "apps.intake.reading.formats.word.symbols": {"Column": "SymbolPlacer", "levels": "symbol_positions"},
    "apps.intake.isolation": {"read_apart": "read_in_subprocess"},
    "apps.intake.review.pages": {"Leaf": "ReviewPage", "leaves_of": "review_pages"},
    "apps.intake.services.import_plan": {
        "Fate": "PageImportPlan",
        "fates_in_draft": "plan_draft",
        "fates_on_record": "plan_revisions",
    },
    "apps.tariffs.cache": {"Shelved": "CachedRecord", "shelved": "cached_record"},
}


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder:
    """An import hook, which steps in only for the modules in the tables."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if not name.startswith(("apps.", "tariffsite.")):
            return None
        new = _present_path(name)
        if new == name or new.startswith(f"{name}."):
            spec = PathFinder.find_spec(name, path) if name in RENAMED or name in MOVED else None
            if spec and spec.origin:
                spec.loader = _ForwardingLoader(name, spec.origin)
            return spec
        return ModuleSpec(name, _AliasLoader(name, new)) if _exists(new) else None


class _AliasLoader(SourceFileLoader):
    """Makes an old path give the very module that is now at `self.path`."""

    def exec_module(self, module: ModuleType) -> None:
        _warn(self.name, self.path)
        sys.modules[self.name] = import_module(self.path)


class _ForwardingLoader(SourceFileLoader):
    """Loads a module as usual, and then teaches it and its classes their old names."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        renamed = RENAMED.get(self.name, {})
        for old, new in renamed.items():
            owner, _, attribute = old.rpartition(".")
            if owner:
                type.__setattr__(getattr(module, owner), attribute, _OldAttribute(old, new))

        def forward(name: str) -> Any:
            place, _, new = renamed.get(name, name).rpartition(":")
            home = import_module(place) if place else module
            if name not in renamed:
                # Importing a package's submodule asks for it by name first, and must not be sent elsewhere.
                if self.name not in MOVED or name.startswith("__") or _exists(f"{self.name}.{name}"):
                    raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
                home = import_module(MOVED[self.name])
            found = getattr(home, new)
            _warn(f"{self.name}.{name}", f"{home.__name__}.{new}")
            return found

        vars(module)["__getattr__"] = forward


class _OldAttribute:
    """A descriptor that reads and writes the attribute under its new name."""

    def __init__(self, old: str, new: str) -> None:
        self.old, self.new = old, new

    def __get__(self, instance: object, owner: type) -> Any:
        _warn(self.old, self.new)
        return getattr(owner if instance is None else instance, self.new)

    def __set__(self, instance: object, value: object) -> None:
        _warn(self.old, self.new)
        setattr(instance, self.new, value)


def _present_path(name: str) -> str:
    if name in MOVED:
        return MOVED[name]
    package, _, last = name.rpartition(".")
    new = _present_path(package) if package else ""
    return name if not package or new == package or new.startswith(f"{package}.") else f"{new}.{last}"


def _exists(name: str) -> bool:
    package = import_module(name.rpartition(".")[0])
    return PathFinder.find_spec(name, getattr(package, "__path__", [])) is not None


def _warn(old: str, new: str) -> None:
    warnings.warn(f"{old} is now {new}.", DeprecationWarning, stacklevel=3)
