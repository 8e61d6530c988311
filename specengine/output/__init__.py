"""Everything that is written for a reader: reports in five formats, charts, and text for terminals and notebooks."""
