"""The audit record: making one, checking one without the engine, and comparing two."""
