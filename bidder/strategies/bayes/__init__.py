"""The Bayesian bidder of Moreno, Rudnick and Barroso, and its common-value cousin."""
