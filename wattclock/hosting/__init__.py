"""Holding an auction: its ports and pages, its local stations, and a broker for it."""
