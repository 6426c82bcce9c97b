"""The sealed-bid auction, as a station knows it."""
