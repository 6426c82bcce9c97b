"""Self-contained pages: an auction's `report.html`, and those of studies."""
