"""The spot market, as a station knows it."""
