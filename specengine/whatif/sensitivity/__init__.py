"""`sensitivity`: how strongly each input moves a result."""
