"""How morphs are spelled in words: the allomorphs seen, and the changes at a morph's edge that they show."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import lru_cache

from rapidfuzz.distance import Postfix, Prefix

from annotation.engines.learner.alignment import Piece
from lexicon.analysis import SIGNS, escape

_MAX_CHANGE = 4
_CONTEXT = 2
_RARE = 1e-4
_COMMON = 0.02
_MAX_NEW = 4
# A change that only one of this many morphs shows is that morph's own.
_MAX_LONE_ENDINGS = 100
_MAX_INNER = 8
_MAX_CACHED = 10_000
_SIGNS = frozenset(SIGNS + " ")

# Whether a morph changes at its end rather than its start, and from what letters to what.
Change = tuple[bool, str, str]


def plain_form(spelling: str) -> str:
    """The morph that these letters are if nothing changed. A hyphen at their edge is the boundary itself."""
    if spelling.isalpha():
        return spelling
    return escape(spelling.strip("-=") if spelling.strip("-= ") else spelling)


@lru_cache(maxsize=_MAX_CACHED)
def change(form: str, spelling: str) -> Change:
    if form == plain_form(spelling):
        return True, "", ""
    start, end = Prefix.similarity(form, spelling), Postfix.similarity(form, spelling)
    if start >= end:
        return True, form[start:], spelling[start:]
    return False, form[:-end], spelling[:-end]


@lru_cache(maxsize=_MAX_CACHED)
def _inner_change(form: str, spelling: str) -> tuple[str, str] | None:
    """One letter that is changed, lost or added before a morph's end: Mongolian гудас is spelled гудс before -аар."""
    is_at_end, old, new = change(form, spelling)
    kept = Postfix.similarity(old, new) if is_at_end else 0
    start = 0 if is_at_end else Prefix.similarity(old, new)
    old, new = old[start : len(old) - kept], new[start : len(new) - kept]
    return (old, new) if (kept or start) and len(old) <= 1 and len(new) <= 1 else None


class _EndChanges:
    """Changes at the ends of morphs. Given reversed strings, it serves for their starts."""

    def __init__(self, forms: Sequence[str], changes: Iterable[tuple[str, str, str]]) -> None:
        sizes = range(_MAX_CHANGE + _CONTEXT + 1)
        self._endings = Counter(form[len(form) - size :] for size in sizes for form in forms if size <= len(form))
        self._changes = Counter(
            (form[len(form) - len(old) - size :], len(old), new)
            for form, old, new in changes
            if max(len(old), len(new)) <= _MAX_CHANGE
            for size in range(min(_CONTEXT, len(form) - len(old)) + 1)
        )
        self._sources: dict[str, list[str]] = {}
        self._common: dict[str, list[str]] = {}
        for (ending, size, new), count in self._changes.most_common():
            context = ending[: len(ending) - size]
            if len(context) > 1 or not (size or new) or not _SIGNS.isdisjoint(ending):
                continue
            if not context and (count > 1 or self._endings[ending] < _MAX_LONE_ENDINGS):
                self._sources.setdefault(new, []).append(ending)
            if count > max(1 if context else 3, _COMMON * self._endings[ending]):
                endings = self._common.setdefault(context + new, [])
                if len(endings) < _MAX_NEW:
                    endings.append(ending)

    def chance(self, form: str, old: str, new: str) -> float:
        chance = (self._changes.get((old, len(old), new), 0) + (_RARE if old or new else 1)) / (self._endings[old] + 2)
        for size in range(len(old) + 1, min(len(form), len(old) + _CONTEXT) + 1):
            ending = form[-size:]
            chance = (self._changes.get((ending, len(old), new), 0) + 4 * chance) / (self._endings.get(ending, 0) + 4)
        return chance

    def sources(self, spelling: str, *, common: bool) -> Iterator[str]:
        """The forms that a change could have turned into this. Only common changes are tried on new morphs."""
        table = self._common if common else self._sources
        for kept in range(max(1, len(spelling) - _MAX_CHANGE - common), len(spelling) + 1):
            for old in table.get(spelling[kept:], ()):
                yield spelling[:kept] + old


class Allomorphs:
    def __init__(self, pieces: Iterable[Piece]) -> None:
        self.counts = Counter((piece.form, piece.spelling) for piece in pieces)
        self.form_counts: Counter[str] = Counter()
        self._forms: dict[str, list[str]] = {}
        self.changes: dict[Change, list[tuple[str, str]]] = {}  # with the (form, spelling) pairs that show each
        at_end, at_start = [], []
        inside: Counter[tuple[str, str]] = Counter()
        for (form, spelling), count in self.counts.items():
            self.form_counts[form] += count
            self._forms.setdefault(spelling, []).append(form)
            is_at_end, old, new = change(form, spelling)
            if old or new:
                self.changes.setdefault((is_at_end, old, new), []).append((form, spelling))
            if inner := _inner_change(form, spelling):
                inside[inner] += 1
            if is_at_end:
                at_end.append((form, old, new))
            else:
                at_start.append((form[::-1], old[::-1], new[::-1]))
        self.any_change = bool(self.changes)
        forms = [form for form, _ in self.counts] if self.any_change else []
        self._ends = _EndChanges(forms, at_end if forms else [])
        self._starts = _EndChanges([form[::-1] for form in forms] if at_start else [], at_start)
        self._inside = {
            (old, new): count / (1 + sum(max(1, form.count(old)) for form in forms if old in form))
            for (old, new), count in inside.most_common(_MAX_INNER)
            if count > 1
        }

    def chance(self, form: str, spelling: str) -> float:
        """That the morph is spelled so."""
        if not self.any_change:
            return 1.0 if form == plain_form(spelling) else _RARE
        is_at_end, old, new = change(form, spelling)
        if is_at_end:
            by_rule = self._ends.chance(form, old, new)
        else:
            by_rule = self._starts.chance(form[::-1], old[::-1], new[::-1])
        if old and self._inside and (inner := _inner_change(form, spelling)):
            by_rule = max(by_rule, self._inside.get(inner, 0))
        return (self.counts.get((form, spelling), 0) + 1.5 * by_rule) / (self.form_counts.get(form, 0) + 1.5)

    def is_attested(self, form: str, spelling: str, *, by_analogy: bool) -> bool:
        """Seen twice, since a slip in the gold is seen once."""
        if form == plain_form(spelling) or self.counts[form, spelling] > 1:
            return True
        return by_analogy and len(self.changes.get(change(form, spelling), ())) > 1

    def seen_as(self, spelling: str) -> Sequence[str]:
        return self._forms.get(spelling, ())

    def forms(self, spelling: str, known: Container[str]) -> list[str]:
        """The morphs that these letters may stand for: themselves, known ones, and new ones by a common change."""
        found = [plain_form(spelling), *self.seen_as(spelling)]
        if self.any_change and _SIGNS.isdisjoint(spelling):
            found += [form for form in self._ends.sources(spelling, common=False) if form in known]
            found += [form[::-1] for form in self._starts.sources(spelling[::-1], common=False) if form[::-1] in known]
            if len(spelling) > 2:
                found += [
                    form
                    for old, new in self._inside
                    if new in spelling
                    for at in (range(1, len(spelling)) if not new else (spelling.find(new), spelling.rfind(new)))
                    if (form := spelling[:at] + old + spelling[at + len(new) :]) in known
                ]
                found += self._ends.sources(spelling, common=True)
        return list(dict.fromkeys(found))
