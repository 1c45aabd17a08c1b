from tests.route_ranks import CURATOR, VIEWER

RANKS = [(VIEWER, "sketch sketch-file"), (CURATOR, "sketch-meaning")]
