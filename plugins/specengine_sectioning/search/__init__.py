"""The optimisers. They take plain numbers and know nothing of specs, units or formulas."""
