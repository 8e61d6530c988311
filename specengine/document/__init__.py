"""The one model of a report, built from the derivations. Each format has a small writer in `specengine.writers`."""

from specengine.document.model import Document, build_document

__all__ = ["Document", "build_document"]
