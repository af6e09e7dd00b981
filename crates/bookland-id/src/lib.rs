//! ISBN, ISSN, ISMN and their relatives: parsing, hyphenation and diagnosis.
