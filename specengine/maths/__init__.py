"""Numbers, units, formulas, and values that carry their derivation. Nothing here knows of stations or plugins."""
