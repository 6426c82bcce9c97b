"""The day-ahead auction: one sealed round, cleared by merit order at a uniform price."""
