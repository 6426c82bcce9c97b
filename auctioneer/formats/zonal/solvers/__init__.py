"""The numerical half of the zonal rules. It is imported only when a decision is due."""
