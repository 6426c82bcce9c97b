"""The day-ahead auction, as a station knows it."""
