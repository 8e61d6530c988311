"""The public names of reports, records, what-if studies and the authors' tools."""

__all__: list[str] = []
