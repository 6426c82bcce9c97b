"""The study of a sealed-bid auction: its equilibria, under the designs that the paper compares."""
