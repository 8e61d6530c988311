"""Reads tables that are written in a spec, or kept in CSV files and workbooks, into typed cells."""
