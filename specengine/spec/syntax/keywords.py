"""The language's own words in Russian and Ukrainian, and the telling of a file's language from its text."""

from __future__ import annotations

import re
from collections.abc import Mapping

from specengine.base.catalogue import LANGUAGES

Translations = Mapping[str, tuple[str, str]]

KEYWORDS: Translations = {
    "let": ("пусть", "нехай"),
    "input": ("дано", "дано"),
    "result": ("результат", "результат"),
    "include": ("подключить", "підключити"),
    "rule": ("правило", "правило"),
    "expect": ("ожидается", "очікується"),
    "scenario": ("сценарий", "сценарій"),
    "text": ("текст", "текст"),
    "figure": ("рисунок", "рисунок"),
    "table": ("таблица", "таблиця"),
    "from": ("из", "з"),
    "sheet": ("лист", "аркуш"),
    "with": ("заголовки", "заголовки"),
    "source": ("источник", "джерело"),
    "within": ("допуск", "допуск"),
    "disputed": ("спорно", "спірно"),
    "symbol": ("обозначение", "позначення"),
    "in": ("в", "в"),
    "where": ("где", "де"),
    "columns": ("столбцы", "стовпці"),
    "and": ("и", "і"),
    "or": ("или", "або"),
    "not": ("не", "не"),
    "yes": ("да", "так"),
    "no": ("нет", "ні"),
}
"""A line here is all that a terminal of the form `_WORD.2: /word…/` needs."""
STATEMENT_WORDS = ("let", "include", "rule", "expect", "scenario")
"""In English these always start a statement. `input`, `result`, `text` and `figure` may also be names."""
CORE_KINDS: Translations = {
    "station": ("станция", "станція"),
    "system": ("система", "система"),
    "method": ("метод", "метод"),
    "chapter": ("раздел", "розділ"),
}
INPUT_TYPES: Translations = {"time": ("момент", "момент"), "text": ("текст", "текст")}
FUNCTION_WORDS: Translations = {
    "min": ("мин", "мін"),
    "max": ("макс", "макс"),
    "sum": ("сумма", "сума"),
    "mean": ("среднее", "середнє"),
    "count": ("количество", "кількість"),
    "abs": ("модуль", "модуль"),
    "sqrt": ("корень", "корінь"),
    "round": ("округл", "округл"),
    "ceil": ("округл_вверх", "округл_вгору"),
    "floor": ("округл_вниз", "округл_вниз"),
    "factorial": ("факториал", "факторіал"),
    "if": ("если", "якщо"),
    "lookup": ("найти", "знайти"),
    "interpolate": ("интерполяция", "інтерполяція"),
    "range": ("диапазон", "діапазон"),
    "previous": ("предыдущее", "попереднє"),
    "empirical": ("эмпирическая", "емпірична"),
}
"""The others, such as `ln` and `sin`, are written alike everywhere."""

PROSE = r'"""[\s\S]*?"""(?!")'
"""A regular expression for the quotes of a `text`, and all between them."""

_STRUCTURE = {**KEYWORDS, **CORE_KINDS}
_LOOSE_WORD = re.compile(r""""[^"\n]*"?|[“„«][^“”»\n]*|(?<![\w.])\w++(?![.\[]|\s*=)""")
_TERMINAL = re.compile(r"^(_?[A-Z_]+\.2: /)\(?([a-z|]+)\)?(?=\\b|/)", re.MULTILINE)
_BEFORE_A_QUOTE = r'(?=[^\S\n]*+["“„«])'
_ONLY_WHERE = {
    "table": r'(?=[^\S\n]*+[{"“„«])',
    "from": _BEFORE_A_QUOTE,
    "not": r'(?=[^\S\n]*+[\w("“„«])',
    "yes": "",
    "no": "",
}
"""A translated keyword is a name wherever it can be one, since people already have such names as `таблица`."""
_NOT_AS_A_NAME = r"(?![.\[]|[^\S\n]*+=)"

_GAP = r"(?:[\s\u200b\u2060\ufeff]|#[^\n]*+)*+"
_DECLARED = re.compile(rf"{_GAP}language[^\S\n]++({'|'.join(LANGUAGES)})\b(?!{_GAP}\{{)")
_STATION = r"(station|станция|станція)\b"
_NAME = r'(?:\w++|["“„«][^\n]{0,300}?["“”»])'
_OPENS_WITH_A_STATION = re.compile(rf"{_GAP}{_STATION}(?![^\S\n]*+[=.])")
_HAS_A_STATION = re.compile(rf"^(?:[^#\n|]*;)?[^\S\n]*+{_STATION}(?:[^\S\n]*+{_NAME}){{0,2}}{_GAP}\{{", re.MULTILINE)


def language_of(text: str) -> str:
    """That of its `language` line or else of its word for `station`."""
    if declared := _DECLARED.match(text):
        return declared[1]
    text = re.sub(PROSE, "", text)  # A sentence may start with the word for a station.
    station = None if "станц" not in text else _OPENS_WITH_A_STATION.match(text) or _HAS_A_STATION.search(text)
    return LANGUAGES[1 + CORE_KINDS["station"].index(station[1])] if station and station[1] != "station" else "en"


def translated(name: str, language: str, words: Translations) -> str:
    return words[name][LANGUAGES.index(language) - 1] if language != "en" and name in words else name


def in_english(word: str, language: str, words: Translations) -> str:
    if language == "en":
        return word
    at = LANGUAGES.index(language) - 1
    return next((name for name, own in words.items() if own[at] == word), word)


def any_spelling(*names: str) -> str:
    """A regular expression for these keywords, in any language."""
    return "(?:{})".format("|".join(word for name in names for word in (name, *_STRUCTURE[name])))


def keywords_in_english(statement: str, language: str) -> str:
    """For what looks at a statement that does not parse. It is rough: a name may be taken for a keyword."""
    return _LOOSE_WORD.sub(lambda found: in_english(found[0], language, _STRUCTURE), statement)


def keywords_translated(statement: str, language: str) -> str:
    return _LOOSE_WORD.sub(lambda found: translated(found[0], language, _STRUCTURE), statement)


def _keyword_pattern(name: str, language: str) -> str:
    """A regular expression for a keyword, in English or in this language."""
    if language == "en" or name not in KEYWORDS:
        return name
    word = translated(name, language, KEYWORDS)
    return rf"{name}|{word}(?![\w\u0300-\u036f]){_ONLY_WHERE.get(name, _NOT_AS_A_NAME)}"


def with_keywords(grammar: str, language: str) -> str:
    def filled(terminal: re.Match[str]) -> str:
        return f"{terminal[1]}(?:{'|'.join(_keyword_pattern(name, language) for name in terminal[2].split('|'))})"

    return grammar if language == "en" else _TERMINAL.sub(filled, grammar)
