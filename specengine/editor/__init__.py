"""Tools that follow a spec while it is being written: the live report and the language server."""
