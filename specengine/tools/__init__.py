"""Tools for the authors of specs and plugins: starter files, reference pages, checks and editor support."""
