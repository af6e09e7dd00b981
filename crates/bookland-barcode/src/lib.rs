//! Print-ready EAN-13 artwork for books, music and serials, and reading it back.
