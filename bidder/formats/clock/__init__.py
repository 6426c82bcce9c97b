"""The descending clock, as a station knows it."""
