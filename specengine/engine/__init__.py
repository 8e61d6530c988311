"""Works out a station's results and verdicts from its model."""
