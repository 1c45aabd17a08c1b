from tests.route_ranks import CURATOR, VIEWER
from tests.sounds import attach
from tests.text_cast import text_of

RANKS = [(VIEWER, "text-recording api-recording"), (CURATOR, "text-recording-attach text-recording-remove")]


def furnish(lexicon, owner):
    attach(text_of(lexicon), owner, b"sound")
    return {}
