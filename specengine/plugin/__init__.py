"""What a plugin is made from, and the code that finds plugins and puts their block kinds together."""
