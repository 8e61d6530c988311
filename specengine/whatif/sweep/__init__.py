"""`sweep`: results over a grid of values of some inputs."""
