"""Describes block kinds from the plugins' declarations, for `describe`, `plugins` and the manual."""
