"""Steps of price and quantity: as settings give them, in a table, or in OMIE's curve files."""
