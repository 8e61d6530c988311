"""Prints runs, explanations, studies and audits for terminals, notebooks and other programs."""
