"""First- and second-price sealed bids for one contract."""
