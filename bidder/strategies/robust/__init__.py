"""The robust bidder of Fanzeres, Ahmed and Street: the best worst case over its rivals' offers."""
