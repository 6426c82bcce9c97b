"""What both sides of a zonal auction must work out. Only `activity` and `costs` load no numpy."""
