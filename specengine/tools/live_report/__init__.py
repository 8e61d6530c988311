"""`specengine serve`: a report in the browser that is renewed whenever the spec is saved."""
