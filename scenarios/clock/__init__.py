"""How a seat of the clock chooses its lots. Stations and the auctioneer's robots share it."""
