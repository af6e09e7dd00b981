//! Checks, mends and finds identifiers in catalogues.
