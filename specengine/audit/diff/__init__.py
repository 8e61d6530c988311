"""Finds what differs between two records, and which changed inputs caused each difference."""
