"""A generating firm in the spot market, after Otero-Novas, Batlle, Alba, Meseguer and Barquín."""
