"""Reads a station's files into a frozen model of what they state. Nothing is worked out here."""
