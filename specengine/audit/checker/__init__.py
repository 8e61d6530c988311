"""Redoes a record's arithmetic from the record alone. It shares no mathematics with the engine."""
