"""The grammar of the station language, and the parser that turns its text into statements."""
