//! The ledger of numbers, the catalogue and the agency, on SQLite or PostgreSQL.
