"""The study of a day-ahead auction: what robustness costs a bidder, and what it buys."""
