"""Part what stands on one side of the roots into affixes: nipa- is ni-pa-, if each is commoner alone."""

import re
from collections.abc import Collection, Iterator, Mapping
from math import inf, log

from annotation.engines.learner.alignment import Piece
from annotation.engines.learner.allomorphs import plain_form
from annotation.engines.learner.dictionary.subtraction import SPELLED_SIGNS

# The affixes on one side of a root, in the order of the word.
Chain = tuple[Piece, ...]
# An infix, and its distance from the start of its host.
Insertion = tuple[str, int]
_SPELLED_SIGN = re.compile(f"[{SPELLED_SIGNS}]")
# A part must stand alone this many times as often as the whole, and in this share of the words.
_COMMONER, _COMMONER_IF_BARE, _COMMONER_LETTER, _MIN_SHARE = 2.0, 0.25, 4.0, 0.01
_SPARE = 50
# An affix with this share of the words, and this many different things beyond it, is not part of them.
_COMMON_SHARE, _MIN_OUTER = 0.05, 2


def plain(letters: str) -> Piece:
    return Piece(letters, plain_form(letters))


def between_signs(letters: str) -> list[str]:
    return [part for part in _SPELLED_SIGN.split(letters) if part]


def hosts(letters: str, infixes: Collection[Insertion]) -> Iterator[Piece]:
    """The letters with each of these infixes taken out."""
    for infix, offset in infixes:
        if letters.startswith(infix, offset) and letters != infix:
            host = letters[:offset] + letters[offset + len(infix) :]
            if host == plain_form(host):
                yield Piece(host, host, infix, offset)


def usual_chains(
    in_entries: Mapping[str, float],
    in_bare_words: Mapping[str, float],
    listed: Collection[str],
    infixes: Mapping[Insertion, float],
    *,
    before_root: bool,
) -> dict[str, Chain]:
    """`listed` are the affixes known to be one.

    A dictionary's word is seldom more than one step from its root, but a text's words pile up their affixes.
    So letters that only bare words have are parted more readily.
    """
    entry_shares, bare_shares = _shares(in_entries), _shares(in_bare_words)
    shares = {
        key: max(entry_shares.get(key, 0), bare_shares.get(key, 0)) for key in (*in_entries, *in_bare_words, *listed)
    }
    strengths = {affix: max(_MIN_SHARE, shares[affix]) for affix in listed}
    only_bare = {key: share for key, share in bare_shares.items() if not entry_shares.get(key) and key not in listed}
    for inner, share in shares.items():
        if share >= _COMMON_SHARE and len(inner) > 1 and inner not in only_bare:
            for outer, strength in _outer_affixes(inner, only_bare, before_root).items():
                strengths[outer] = max(_MIN_SHARE, strength, strengths.get(outer, 0))
    infix_shares = {infix: count / (sum(in_entries.values()) + _SPARE) for infix, count in infixes.items()}
    chains: dict[str, Chain] = {}
    for letters in sorted(shares, key=len):
        if letters in listed or between_signs(letters) != [letters]:
            chains[letters] = tuple(map(plain, between_signs(letters)))
            continue
        by_entries, by_bare = entry_shares.get(letters, 0), bare_shares.get(letters, 0)
        needed = max(_MIN_SHARE, _COMMONER * by_entries, _COMMONER_IF_BARE * by_bare)
        needed_by_a_letter = max(needed, _COMMONER_LETTER * shares[letters])
        usable = {
            part: strength
            for part, strength in strengths.items()
            if strength >= (needed if len(part) > 1 or part in listed else needed_by_a_letter)
        }
        ways = [_best_parts(letters, usable)]
        for host in hosts(letters, [each for each, share in infix_shares.items() if share >= needed]):
            score, parts = _best_parts(host.spelling, usable)
            if parts and len(parts[0].spelling) >= host.offset:
                first = parts[0]._replace(infix=host.infix, offset=host.offset)
                ways.append((score + log(infix_shares[host.infix, host.offset]), (first, *parts[1:])))
        chains[letters] = max(ways)[1] or (plain(letters),)
        if chains[letters] == (plain(letters),) and shares[letters] >= _MIN_SHARE:
            strengths[letters] = shares[letters]
    return chains


def _outer_affixes(inner: str, shares: Mapping[str, float], before_root: bool) -> dict[str, float]:
    """Kavalan texts have -anna, -anta and -anku, and its dictionary only -an. So -na, -ta and -ku are affixes."""
    remove = str.removesuffix if before_root else str.removeprefix
    found = {
        outer: share for letters, share in shares.items() if share and (outer := remove(letters, inner)) != letters
    }
    found = {outer: share for outer, share in found.items() if len(outer) > 1 and remove(outer, inner) == outer}
    return found if len(found) >= _MIN_OUTER else {}


def _shares(counts: Mapping[str, float]) -> dict[str, float]:
    total = sum(counts.values()) + _SPARE
    return {letters: max(0, count - 1) / total for letters, count in counts.items()}


def _best_parts(letters: str, strengths: Mapping[str, float]) -> tuple[float, Chain]:
    best: dict[int, tuple[float, Chain]] = {0: (0, ())}
    for end in range(1, len(letters) + 1):
        ways = [
            (score + log(strength), (*parts, plain(letters[start:end])))
            for start, (score, parts) in best.items()
            if (strength := strengths.get(letters[start:end]))
        ]
        if ways:
            best[end] = max(ways)
    return best.get(len(letters), (-inf, ()))
