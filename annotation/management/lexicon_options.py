"""The options by which a command names the lexicon that it loads into, or makes it."""

from argparse import ArgumentParser
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.contrib.auth.models import User

from annotation.engines.packs import pack_names
from annotation.teams import team
from annotation.transfer.lexicons import create_lexicon, find_lexicon
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role


def add_lexicon_options(parser: ArgumentParser) -> None:
    parser.add_argument("--lexicon", required=True, metavar="NAME")
    parser.add_argument("--language", metavar="PACK", help=f"for a new lexicon: {', '.join(pack_names())}")
    parser.add_argument("--owner", metavar="USER")


@contextmanager
def loaded_into(options: Mapping[str, Any]) -> Iterator[tuple[Lexicon, User | None]]:
    """The lexicon and its owner. One that is made for a load goes again if the load fails."""
    owner = User.objects.filter(username=options["owner"]).first()
    if options["owner"] and not owner:
        raise UserError(f"There is no user named “{options['owner']}”.")
    existing = find_lexicon(options["lexicon"])
    if existing and options["language"] not in (None, existing.language):
        raise UserError(f"The lexicon “{existing}” uses the pack {existing.language}, not {options['language']}.")
    if not existing and not options["language"]:
        raise UserError(f"A new lexicon needs --language. The packs are: {', '.join(pack_names())}.")
    lexicon = existing or create_lexicon(options["lexicon"], options["language"], owner)
    try:
        yield lexicon, owner
    except BaseException:
        if not existing:
            lexicon.delete()
        raise
    if owner:
        team.set_role(lexicon, None, owner, Role.OWNER)
