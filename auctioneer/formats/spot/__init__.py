"""The iterative spot market: offers fall, round by round, until nothing changes."""
