"""The zonal auction: load profiles in zones, which lines with hourly limits join."""
