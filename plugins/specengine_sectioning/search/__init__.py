"""Searches for the best sections and the best use of them, in plain numbers: no specs, units or formulas."""
