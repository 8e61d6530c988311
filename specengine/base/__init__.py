"""What every other part needs: messages and their translations, diagnostics, limits, and safe access to files."""
