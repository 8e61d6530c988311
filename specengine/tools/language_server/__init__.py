"""`specengine lsp`: diagnostics, completion and hover for text editors."""
