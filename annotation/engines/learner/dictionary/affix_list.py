"""The affixes that a dictionary shows, for an expert to rule on."""

from collections.abc import Iterator

from annotation.engines.base import FoundAffix
from annotation.engines.grammar import Pack
from annotation.engines.learner.alignment import Piece
from annotation.engines.learner.declarations import RULINGS, kind_of
from annotation.engines.learner.dictionary.formation import Formation
from annotation.engines.learner.dictionary.sides import Side
from annotation.engines.learner.dictionary.stacking import Chain, plain
from annotation.engines.learner.dictionary.subtraction import Sighting
from annotation.engines.learner.dictionary.tallies import LIKELY
from lexicon.analysis import AFFIX_SIGN, COPY_SIGN, Kind, affix_letters, escape

_EXAMPLES = 5
_MIN_WORDS = 2


def affixes_found(formation: Formation, pack: Pack) -> list[FoundAffix]:
    """The commonest first. One that was rejected or split stays in the list, so that the ruling can be undone."""
    findings = formation.findings
    rulings = {pack.writing.fold(row["affix"]): row for row in pack.tables[RULINGS.name]}
    words: dict[str, dict[str, Sighting]] = {affix: {} for affix in (*findings.affixes, *rulings)}
    for each in (*formation.in_gold, *findings.pairs, *(each for each in findings.bare if each.weight > LIKELY)):
        for affix in _affixes(formation, each):
            words.setdefault(affix, {}).setdefault(each.word, each)
    found = []
    for affix, sightings in words.items():
        row, count, listed = rulings.get(affix, {}), len(sightings), affix in findings.affixes
        if (kind := kind_of(affix)) and (count >= _MIN_WORDS or listed or row):
            examples = tuple((each.word, _analysis(formation, each)) for each in _plainest(affix, sightings))
            ruling = row.get("ruling", ""), row.get("parts", "")
            found.append(FoundAffix(affix, str(kind), count, examples, row.get("gloss", ""), listed, *ruling))
    return sorted(found, key=lambda each: (-each.count, each.affix))


def _affixes(formation: Formation, sighting: Sighting) -> Iterator[str]:
    for side, letters, kind in (
        (formation.before, sighting.before, Kind.PREFIX),
        (formation.after, sighting.after, Kind.SUFFIX),
    ):
        if letters in side.evidence.split:
            yield kind.cite(letters)
        for piece in _chain(side, letters):
            yield kind.cite(piece.form)
            if piece.infix:
                yield Kind.INFIX.cite(piece.infix)
    if sighting.infix:
        yield Kind.INFIX.cite(sighting.infix)


def _chain(side: Side, letters: str) -> Chain:
    return side.likeliest_cut(letters) if letters else ()


def _plainest(affix: str, sightings: dict[str, Sighting]) -> list[Sighting]:
    """Words that have little but this affix, each with another root, from all through the alphabet."""

    def clutter(each: Sighting) -> tuple[bool, int]:
        rest = len(each.word) - len(each.spelling) - len(affix_letters(affix))
        return each.root != each.spelling or len(each.root) < 3, min(rest, 3)

    least = min(map(clutter, sightings.values()), default=None)
    plainest = list({each.root: each for each in sightings.values() if clutter(each) == least}.values())
    spread = plainest[:: max(1, len(plainest) // _EXAMPLES)]
    return list(dict.fromkeys([*spread, *sorted(sightings.values(), key=clutter)]))[:_EXAMPLES]


def _analysis(formation: Formation, each: Sighting) -> str:
    stem = Piece(each.spelling, escape(each.root), each.infix, each.offset)
    start = each.word.rfind(stem.letters)
    copy = each.word[len(each.before) : start].strip(AFFIX_SIGN) if each.copy else ""
    echo = (
        each.word[start + len(stem.letters) : len(each.word) - len(each.after)].strip(AFFIX_SIGN) if each.echo else ""
    )
    core = COPY_SIGN.join(piece.printed for piece in (plain(copy), stem, plain(echo)) if piece.form)
    before, after = _chain(formation.before, each.before), _chain(formation.after, each.after)
    prefixes = "".join(piece.printed + ("" if piece.ends_in_infix else AFFIX_SIGN) for piece in before)
    return prefixes + AFFIX_SIGN.join([core, *(piece.printed for piece in after)])
