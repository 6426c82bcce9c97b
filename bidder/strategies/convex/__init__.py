"""The zonal auction's seller with a convex cost."""
