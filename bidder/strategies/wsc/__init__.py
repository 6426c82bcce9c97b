"""The risk-averse willingness-to-supply bidder of Barroso, Street, Granville and Pereira."""
