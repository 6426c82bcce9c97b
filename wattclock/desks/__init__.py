"""A generator's desk: its tables, its willingness to supply, and its live bidder."""
