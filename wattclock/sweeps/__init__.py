"""Many auctions of one case, with changed settings, in other processes or on other machines."""
