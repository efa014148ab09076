"""Patterns that the readers of every format share: sentence ends, typed rules and superscripts."""

import re

SENTENCE_END = re.compile(r"""(?:[.:;!?]["'”’)]?|; (?:and|or|and/or))$""")
DRAWN_RULE = re.compile(r"[-_=—\s]{3,}")
RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
