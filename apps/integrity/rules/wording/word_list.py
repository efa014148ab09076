"""The English word list. It takes a moment to load, so this module is imported only when a word is looked up."""

from spellchecker import SpellChecker

CHECKER = SpellChecker(distance=1)
