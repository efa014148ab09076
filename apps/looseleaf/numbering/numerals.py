"""Ordinals and Roman numerals, as tariffs print them."""

import re

_UNITS = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
    "eleventh", "twelfth", "thirteenth", "fourteenth", "fifteenth", "sixteenth", "seventeenth", "eighteenth",
    "nineteenth",
]  # fmt: skip
_TENS = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"]
_HUNDREDS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")

_WORD_VALUES = {
    **{word: value for value, word in enumerate(_UNITS, 1)},
    **{word: value * 10 for value, word in enumerate(_TENS, 2)},
    **{word[:-1] + "ieth": value * 10 for value, word in enumerate(_TENS, 2)},
}
_AS_MATCHED = str.maketrans("İı-", "ii ")  # a pattern that ignores case takes both for an i, and `casefold` does not
_LAST_WORD = "|".join(_UNITS + [word[:-1] + "ieth" for word in _TENS])
_BELOW_HUNDRED = rf"(?:(?:{'|'.join(_TENS)})[- ]?)?(?:{_LAST_WORD})"

# "First" to "Nine Hundred and Ninety-Ninth". Captures nothing.
ORDINAL_WORDS = rf"(?:(?:{'|'.join(_HUNDREDS)})[- ]hundred(?:th|(?:\ and)?[- ]{_BELOW_HUNDRED})|{_BELOW_HUNDRED})"

_CARDINALS = [
    *_HUNDREDS, "ten", "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen",
    "nineteen",
]  # fmt: skip
_ANY_VALUES = _WORD_VALUES | {word: value for value, word in enumerate(_CARDINALS, 1)}
_ANY_VALUES |= {"hundred": 100, "hundredth": 100, "forth": 4, "nineth": 9, "twelth": 12, "fourty": 40}

# One word of a number, ordinal or not, with the commonest misspellings. Captures nothing.
NUMBER_WORD = f"(?:{'|'.join(sorted(_ANY_VALUES, key=len, reverse=True))})"
_NUMBER_WORDS = re.compile(NUMBER_WORD)


def ordinal(value: int) -> str:
    """A number as an ordinal: 1st, 2nd, 11th, 303rd."""
    suffix = "th" if value % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(value % 10, "th")
    return f"{value}{suffix}"


def ordinal_words(value: int) -> str:
    """An ordinal in words: First, Twenty-First, One Hundred Fourth. From a thousand up, in digits."""
    if not 0 < value < 1000:
        return ordinal(value)
    hundreds, rest = divmod(value, 100)
    tens, units = divmod(rest, 10)
    if not rest:
        return f"{_HUNDREDS[hundreds - 1]} hundredth".title()
    if rest < 20:
        last = _UNITS[rest - 1]
    else:
        last = f"{_TENS[tens - 2]}-{_UNITS[units - 1]}" if units else _TENS[tens - 2][:-1] + "ieth"
    return (f"{_HUNDREDS[hundreds - 1]} hundred {last}" if hundreds else last).title()


def from_ordinal_words(text: str) -> int:
    """The value of a match of ORDINAL_WORDS."""
    return from_number_words(text)


def from_number_words(text: str) -> int:
    """The value of a run of NUMBER_WORD, however loosely typed: Ninety Nine, Hundredth-First."""
    total = 0
    for word in _NUMBER_WORDS.findall(text.translate(_AS_MATCHED).casefold()):
        value = _ANY_VALUES[word]
        total = max(total, 1) * 100 if value == 100 else total + value
    return total


def to_roman(value: int) -> str:
    """A Roman numeral, from I to XXXIX, which is as far as tariffs count that way."""
    return "X" * (value // 10) + _ROMAN_UNITS[value % 10]


_ROMAN_VALUES = {to_roman(value): value for value in range(1, 40)}


def from_roman(text: str) -> int | None:
    return _ROMAN_VALUES.get(text.upper())
