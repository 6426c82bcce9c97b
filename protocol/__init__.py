"""What travels between an auctioneer and its bidders: messages, frames, links and limits."""
