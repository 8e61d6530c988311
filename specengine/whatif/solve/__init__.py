"""`solve`: the value of an input at which a condition holds."""
