"""ISBNs, ISSNs and ISMNs: diagnosis, conversion, barcodes, and checking catalogues."""

from ._columns import diagnose_many
from ._files import check, find, fix
from ._findings import BooklandWarning, Finding, InvalidIdentifier, Note, diagnose
from ._lookup import Answer, lookup
from ._names import Form, Kind
from ._native import VERSION as __version__
from ._native import convert, hyphenate, is_valid, load_ranges, to_isbn10, to_isbn13
from ._values import Isbn, Ismn, Issn, barcode

__all__ = [
    "Answer", "BooklandWarning", "Finding", "Form", "InvalidIdentifier", "Isbn", "Ismn", "Issn",
    "Kind", "Note", "__version__", "barcode", "check", "convert", "diagnose", "diagnose_many",
    "find", "fix", "hyphenate", "is_valid", "load_ranges", "lookup", "to_isbn10", "to_isbn13",
]  # fmt: skip

# Tracebacks and pickles then name no private module.
for _class in (Answer, BooklandWarning, Finding, InvalidIdentifier, Isbn, Ismn, Issn, Note):
    _class.__module__ = __name__
