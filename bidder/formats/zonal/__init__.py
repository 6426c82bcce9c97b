"""The zonal auction, as a station knows it."""
