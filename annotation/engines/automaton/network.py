"""A pack's morphotactics: its affixes, its automaton, and the deterministic one that reads from the right."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from annotation.engines.automaton.machine import EPSILON, Arc, Automaton
from annotation.engines.automaton.scripts import Scripts
from annotation.engines.grammar import GrammarError, Pack, Row
from lexicon.analysis import AFFIX_SIGN, CLITIC_SIGN, root_key
from lexicon.messages import gettext as _
from lexicon.spelling import fold

# ROOT stands for the next two, so that each morph is one symbol and the subset construction can be deterministic.
ROOT, MONOSYLLABLE, POLYSYLLABLE = "ROOT", "MONOSYLLABLE", "POLYSYLLABLE"
WORD = "WORD"
CORES = (MONOSYLLABLE, POLYSYLLABLE, WORD)
MAX_ARCS = 2000
_SPECIAL = {ROOT: (MONOSYLLABLE, POLYSYLLABLE), "EMPTY": (EPSILON,), **{each: (each,) for each in (*CORES, EPSILON)}}


@dataclass(frozen=True, slots=True)
class Allomorph:
    form: str
    label: str
    gloss: str
    is_prefix: bool
    after: tuple[str, ...]
    is_clitic: bool = False


class Network:
    def __init__(self, pack: Pack) -> None:
        self.scripts = Scripts(pack)
        self.allomorphs: dict[str, list[Allomorph]] = {}
        self._by_sound: dict[tuple[str, bool], list[Allomorph]] = {}
        for row in pack.tables["affixes"]:
            if row["type"] in ("prefix", "suffix", "clitic"):
                self._add(row)
        self.whole_words = {
            reading: row["gloss"]
            for row in pack.tables["whole_words"]
            for reading in self.scripts.readings(fold(row["word"]))
        }
        self.forward = self._automaton(pack)
        self.backward = self.forward.reversed().deterministic()
        self.affixes = lru_cache(maxsize=50000)(self._affixes)
        self.fits = lru_cache(maxsize=50000)(self._fits)

    def is_whole_word(self, text: str) -> bool:
        return any(sound in self.whole_words for sound in self.scripts.readings(text))

    def sign_before(self, label: str) -> str:
        is_clitic = any(each.is_clitic for each in self.allomorphs.get(label, ()))
        return CLITIC_SIGN if is_clitic else AFFIX_SIGN

    def root_label(self, root: str) -> str:
        return MONOSYLLABLE if self.scripts.syllables(root) < 2 else POLYSYLLABLE

    def read_from_right(self, labels: Sequence[str]) -> tuple[int, bool]:
        """How many labels the deterministic automaton reads, last first, and whether it accepts them all."""
        state = "0"
        for count, label in enumerate(reversed(labels)):
            if not (targets := self.backward.leaving[state].get(label)):
                return count, False
            state = targets[0]
        return len(labels), state in self.backward.finals

    def accepts(self, labels: Sequence[str]) -> bool:
        return self.read_from_right(labels)[1]

    def fitting(self, label: str, before: str) -> list[Allomorph]:
        """The affix's allomorphs that may follow this morph, the usual one first."""
        sound, allomorphs = self.scripts.readings(before)[0], self.allomorphs[label]
        conditioned = [each for each in allomorphs if each.after and sound.endswith(each.after)]
        return conditioned or [each for each in allomorphs if not each.after] or allomorphs

    def sequences(self, core: str, most_affixes: int) -> Iterator[tuple[str, ...]]:
        """The accepted label sequences with one such core and no affix twice, the shortest first."""
        level: list[tuple[tuple[str, ...], frozenset[str]]] = [((), self.forward.after(()))]
        for _length in range(most_affixes + 1):
            level = [
                ((*labels, label), self.forward.step(states, label))
                for labels, states in level[:MAX_ARCS]
                for label in self.forward.labels_from(states)
                if label not in labels and (label == core or label not in CORES)
            ]
            yield from (labels for labels, states in level if core in labels and states & self.forward.finals)

    def _affixes(self, text: str, *, is_prefix: bool) -> list[Allomorph]:
        """One allomorph for each affix that may be written so."""
        found = [each for sound in self.scripts.readings(text) for each in self._by_sound.get((sound, is_prefix), ())]
        return list({each.label: each for each in found}.values())

    def _fits(self, allomorph: Allomorph, before: str) -> bool:
        return allomorph in self.fitting(allomorph.label, before)

    def _add(self, row: Row) -> None:
        form, is_prefix = root_key(row["form"]), row["type"] == "prefix"
        label = row["label"] or form
        if label in _SPECIAL or _labels(label) != [label]:
            message = _(
                "“%(label)s” cannot label an affix: it has a space or a comma, or a meaning of its own on arcs."
            )
            raise GrammarError(message % {"label": label})
        contexts = tuple(self.scripts.readings(sound)[0] for sound in _labels(fold(row["after"])))
        allomorph = Allomorph(form, label, row["gloss"], is_prefix, contexts, row["type"] == "clitic")
        self.allomorphs.setdefault(label, []).append(allomorph)
        for sound in self.scripts.readings(form):
            self._by_sound.setdefault((sound, is_prefix), []).append(allomorph)

    def _automaton(self, pack: Pack) -> Automaton:
        arcs = []
        for row in pack.tables["arcs"]:
            for label in _labels(row["labels"]):
                if label not in _SPECIAL and label not in self.allomorphs:
                    message = _("The arc from %(from)s to %(to)s has the label “%(label)s”, which no affix has.")
                    raise GrammarError(message % {**row, "label": label})
                arcs += [Arc(row["from"], each, row["to"]) for each in _SPECIAL.get(label, (label,))]
        if len(arcs) > MAX_ARCS:
            raise GrammarError(_("The arcs have more than %(most)d labels in all.") % {"most": MAX_ARCS})
        start, finals = pack.text("start_state"), frozenset(_labels(pack.text("final_states")))
        if start not in {arc.source for arc in arcs}:
            raise GrammarError(_("No arc leaves the start state, “%(state)s”.") % {"state": start})
        if unreached := (finals or {""}) - {arc.target for arc in arcs}:
            raise GrammarError(_("No arc reaches the final state “%(state)s”.") % {"state": min(unreached)})
        return Automaton(tuple(dict.fromkeys(arcs)), frozenset({start}), finals)


def published(pack: Pack) -> Pack:
    """Without what goes beyond the paper. An arc that an expert added loses only the labels that go."""
    tables = {name: tuple(row for row in rows if row.get("in_paper") != "no") for name, rows in pack.tables.items()}
    gone = _affix_labels(pack.tables["affixes"]) - _affix_labels(tables["affixes"])
    tables["arcs"] = tuple(
        {**row, "labels": " ".join(label for label in _labels(row["labels"]) if label not in gone)}
        for row in tables["arcs"]
    )
    return replace(pack, tables=tables)


def _affix_labels(rows: Sequence[Row]) -> set[str]:
    return {row["label"] or root_key(row["form"]) for row in rows}


def _labels(cell: str) -> list[str]:
    return cell.replace(",", " ").split()
