"""The core's words, for type checkers. A test holds them to the core's own lists."""

from typing import Literal, TypeAlias

Kind: TypeAlias = Literal[
    "isbn", "issn", "ismn", "gtin", "doi", "isan", "isli", "isni", "isrc", "istc", "iswc", "sgtin",
    "asin",
]  # fmt: skip

Form: TypeAlias = Literal[
    "isbn13", "isbn10", "hyphenated", "isbn10-hyphenated", "compact", "sbn", "urn", "isbn-a", "url",
    "issn", "ismn10", "ean", "gtin14", "element-string", "digital-link", "sgtin", "sgtin-tag",
    "sgtin-96", "sgtin-198",
]  # fmt: skip
