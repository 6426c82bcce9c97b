"""The multi-product descending clock of Brazil's 2004 auction."""
