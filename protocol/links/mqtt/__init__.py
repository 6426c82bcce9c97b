"""Links through an MQTT broker: a station's, and the auctioneer's gateway to all of them."""
