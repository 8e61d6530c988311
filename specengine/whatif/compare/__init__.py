"""`compare`: a station's results under each of its scenarios."""
