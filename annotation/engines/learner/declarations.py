"""What the learner reads from a grammar, besides its table of affixes."""

from annotation.engines.grammar import Column, GrammarError, Pack, Row, TableSpec
from annotation.engines.learner.alignment import Piece, example_of
from lexicon.analysis import AFFIX_SIGN, BOUNDARIES, Analysis, Kind, NotationError, affix_letters
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop

CONFIRMED, REJECTED, SPLIT = "confirmed", "rejected", "split"

RULINGS = TableSpec(
    "affix_rulings",
    gettext_noop("Rulings on affixes found"),
    (
        Column("affix", gettext_noop("The affix with its side: ma-, -an or <um>"), required=True),
        Column("ruling", gettext_noop("What you say of it"), required=True, choices=(CONFIRMED, REJECTED, SPLIT)),
        Column("parts", gettext_noop("The affixes that it is split into: ma-pa-")),
        Column("gloss", gettext_noop("Its gloss")),
    ),
    key=("affix",),
    help=gettext_noop("Whether each affix that was found in the dictionary is one affix, several, or none."),
)


def learner_leads(pack: Pack) -> bool:
    """Whether it is the first engine, and not a helper behind the rules of another."""
    return pack.engines[0] == "learner"


def kind_of(affix: str) -> Kind | None:
    """By the signs that a ruling writes it with."""
    letters = affix_letters(affix)
    kinds = {letters + AFFIX_SIGN: Kind.PREFIX, AFFIX_SIGN + letters: Kind.SUFFIX, f"<{letters}>": Kind.INFIX}
    return kinds.get(affix) if letters else None


def check(pack: Pack) -> None:
    for row in pack.tables[RULINGS.name]:
        if not kind_of(row["affix"]):
            raise GrammarError(_("“%(affix)s” does not show its side. Write it as ma-, -an or <um>.") % row)
        if row["ruling"] == SPLIT and not _is_split(pack, row):
            raise GrammarError(_("“%(parts)s” is not “%(affix)s” cut into two or more affixes.") % row)


def parts_of(split: str) -> tuple[Piece, ...]:
    """The affixes of a split, such as `ma-pa-` or `m<in>u-`. There are none if it cannot be read."""
    try:
        example = example_of(Analysis.parse(split.strip(BOUNDARIES)).joined(), split.strip(BOUNDARIES))
    except NotationError:
        return ()
    return example.pieces if example else ()


def _is_split(pack: Pack, row: Row) -> bool:
    parts, letters = parts_of(pack.writing.fold(row["parts"])), affix_letters(pack.writing.fold(row["affix"]))
    return "".join(part.letters for part in parts) == letters and parts[0].spelling != letters
