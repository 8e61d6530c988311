"""What a report says, whatever its format. Each format has a small writer in `specengine.output`."""

from specengine.document.report import Document, build_document

__all__ = ["Document", "build_document"]
