"""The automaton as an engine: recognition, near misses, generation and a diagram."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import Self

from annotation.engines.automaton import specs, suggesting
from annotation.engines.automaton.drawing import drawing
from annotation.engines.automaton.network import WORD, Network
from annotation.engines.automaton.recognition import Parse, fault, parses
from annotation.engines.automaton.roots import Roots, Standing, root_glosses
from annotation.engines.automaton.scoring import Describer
from annotation.engines.base import Answer, Candidate, Cell, Engine, Gold, Item, Json, Step, Suggestion, Table
from annotation.engines.folds import by_item, folds
from annotation.engines.grammar import Pack
from annotation.engines.ranker import Ranker
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.notation import Analysis, comparable, escape
from lexicon.spelling import fold, normal

MAX_CANDIDATES = 15
MAX_FORMS = 1000
# The method has no confidence of its own: the analyses that it accepts share this much.
PAPER_CONFIDENCE = 0.9


@dataclass(frozen=True)
class Form:
    word: str
    analysis: str
    morph_gloss: str
    in_lexicon: bool


@dataclass
class Morphotactics(Engine):
    pack: Pack
    network: Network
    glosses: dict[str, str]  # the dictionary's roots
    bare: list[str]
    families: dict[str, list[str]]
    gold_glosses: dict[str, str] = field(default_factory=dict)
    gold_roots: dict[str, int] = field(default_factory=dict)

    settings = specs.SETTINGS
    grammar_tables = (specs.ALLOMORPHS, specs.ARCS, specs.WHOLE_WORDS, specs.LETTERS)

    @classmethod
    def check_grammar(cls, pack: Pack) -> None:
        Network(pack)

    @classmethod
    def study(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        network = Network(pack)
        glosses = root_glosses(pack, network.scripts, dictionary, ())
        words = sorted({fold(item.text) for item in dictionary if not item.is_sentence} - {""})
        families: dict[str, list[str]] = {}
        for word in words:
            accepted = [each for each in parses(network, word) if len(each.pieces) > 1 and not fault(network, each)]
            for core in sorted({network.scripts.trimmed(each.text(each.centre)) for each in accepted}):
                families.setdefault(core, []).append(word)
        return cls(pack, network, glosses, [word for word in words if word not in glosses], families)

    def fit(self, gold: Sequence[Gold]) -> Self:
        counts = Counter(fold(Analysis.parse(each.analysis).root(each.root)) for each in gold)
        glosses = root_glosses(self.pack, self.network.scripts, (), gold)
        return replace(self, gold_glosses=glosses, gold_roots=dict(counts))

    def state(self) -> Json:
        return {name: getattr(self, name) for name in ("glosses", "bare", "families", "gold_glosses", "gold_roots")}

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        return cls(pack, Network(pack), **state)

    def candidates(self, item: Item) -> list[Candidate]:
        """Of two readings of one cut, such as a negative and a dubitative də, the better stands."""
        describer = self._describer_for(item)
        found = [each for parse in self._parses(item.text) for each in describer.candidates(item.text, parse)]
        is_derivable = any("automaton:accepted" in each.features for each in found)
        is_headword = not is_derivable and fold(item.text) in describer.roots.glosses
        found = [_with_entry_features(each, item, is_headword=is_headword) for each in found]
        best: dict[str, Candidate] = {}
        for candidate in self._best_first(found):
            best.setdefault(candidate.analysis, candidate)
        return [each for rank, each in enumerate(best.values()) if rank < MAX_CANDIDATES or each.root == item.text]

    def paper(self, item: Item) -> list[Answer]:
        describer = self._describer_for(item)
        found = self._recognised(item.text, describer)
        accepted: dict[str, Candidate] = {}
        for parse in found:
            if not self._objection(parse, describer):
                each = describer.candidate(item.text, parse, (parse.core,))
                accepted.setdefault(each.analysis, each)
        if not accepted:
            reasons = [self._objection(parse, describer) for parse in found[:1]]
            return [Answer("", derivation=(reason,)) for reason in reasons if reason]
        share = PAPER_CONFIDENCE / len(accepted)
        return [
            Answer(each.analysis, each.root, share, each.derivation, each.morph_gloss) for each in accepted.values()
        ]

    def spells(self, item: Item, analysis: Analysis) -> bool:
        """An affix may be given as any of its allomorphs, and a conjunct without its joiner."""
        scripts = self.network.scripts
        forms = [fold(segment.joined()) for segment in analysis.segments]
        for parse in self._parses(item.text):
            before, after = parse.centre, len(forms) - (len(parse.pieces) - 1 - parse.centre)
            affixes = zip(
                [each for each in parse.pieces if each.allomorph], forms[:before] + forms[after:], strict=False
            )
            core = scripts.readings(parse.text(parse.centre))
            if (
                before < after
                and set(core) & set(scripts.readings("".join(forms[before:after])))
                and all(
                    piece.label in [each.label for each in self.network.affixes(form, is_prefix=index < before)]
                    for index, (piece, form) in enumerate(affixes)
                )
            ):
                return True
        return False

    def generate(self, root: str, most_affixes: int = 3) -> list[Form]:
        """The root's forms that the automaton accepts, in the root's own script, the shortest first."""
        root = self.network.scripts.trimmed(fold(root).strip("-"))
        if not root:
            return []
        core, known = self.network.root_label(root), set(self.families.get(root, ()))
        sounds = {sound for word in known for sound in self.network.scripts.readings(word)}
        forms = []
        for labels in islice(self.network.sequences(core, most_affixes), MAX_FORMS):
            morphs, glosses = self._spelled(root, labels, labels.index(core))
            word = "".join(morphs)
            is_known = not sounds.isdisjoint(self.network.scripts.readings(word))
            forms.append(Form(word, "-".join(map(escape, morphs)), "-".join(glosses), is_known))
        return forms

    def diagram(self, word: str = "", *, from_right: bool = False) -> Json:
        """The pack's automaton, or the deterministic one that reads from the right, with the word's path lit."""
        word, describer = normal(word), self._describer
        found = self._recognised(word, describer)[:1]
        labels = found[0].labels if found else []
        automaton = self.network.backward if from_right else self.network.forward
        path = automaton.path(labels[::-1] if from_right else labels) if found else []
        objection = self._objection(found[0], describer) if found else None
        return {
            **drawing(automaton, path),
            "legend": {
                label: {"forms": [each.form for each in allomorphs], "gloss": allomorphs[0].gloss}
                for label, allomorphs in self.network.allomorphs.items()
            },
            "analysis": describer.candidate(word, found[0], (found[0].core,)).analysis if found else "",
            "accepted": bool(found) and not objection,
            "reason": list(objection) if objection else None,
        }

    def suggestions(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> list[Suggestion]:
        return suggesting.suggestions(self.network, self._describer.roots, gold)

    def tables(self) -> list[Table]:
        backward = drawing(self.network.backward, ())
        finals = self.network.backward.finals
        arcs: list[tuple[Cell, ...]] = [
            (arc["from"], " ".join(arc["labels"]), arc["to"] + " ✓" * (arc["to"] in finals)) for arc in backward["arcs"]
        ]
        missing: list[tuple[Cell, ...]] = [
            (core, len(words), tuple(words[:5]))
            for core, words in sorted(self.families.items(), key=lambda pair: (-len(pair[1]), pair[0]))
            if len(words) > 1 and self._describer.roots.standing(core) == Standing.UNLISTED
        ]
        return [
            Table(
                "deterministic_arcs",
                gettext_noop("The automaton, reversed and made deterministic"),
                (gettext_noop("From"), gettext_noop("Labels"), gettext_noop("To")),
                arcs,
                gettext_noop("It starts in state 0 at a word's last morph. A tick marks a final state."),
            ),
            Table(
                "unlisted_roots",
                gettext_noop("Likely roots that the lexicon lacks"),
                (gettext_noop("Root"), gettext_noop("Words"), gettext_noop("Examples")),
                missing,
            ),
        ]

    def measures(self, gold: Sequence[Gold], test: Sequence[Gold]) -> list[Table]:
        """The paper gives no figure, so these are a recogniser's: what it accepts, how rightly, and why it rejects."""
        trials = [(self, test)] if test else [(self.fit(training), held) for training, held in folds(gold)]
        outcomes: dict[str, list[str]] = {}
        for engine, held_out in trials:
            for item, right in by_item(held_out).items():
                answer = engine.paper(replace(item, root=""))[0]
                if not answer.analysis:
                    outcome = answer.derivation[0].rule
                elif comparable(answer.analysis) in {comparable(each.analysis) for each in right}:
                    outcome = gettext_noop("accepted, with the gold analysis")
                else:
                    outcome = gettext_noop("accepted, with another analysis")
                outcomes.setdefault(outcome, []).append(item.text)
        total = sum(map(len, outcomes.values()))
        rows: list[tuple[Cell, ...]] = [
            (_(outcome), len(words), round(100 * len(words) / total, 1), tuple(words[:5]))
            for outcome, words in sorted(outcomes.items())
        ]
        columns = (gettext_noop("Outcome"), gettext_noop("Words"), gettext_noop("Percent"), gettext_noop("Examples"))
        return [Table("recognition", gettext_noop("Recognition by the published method"), columns, rows)] * bool(rows)

    @cached_property
    def _describer(self) -> Describer:
        glosses = dict.fromkeys(self.gold_glosses, "") | self.glosses
        glosses |= {root: gloss for root, gloss in self.gold_glosses.items() if gloss}
        return Describer(self.network, Roots(self.network.scripts, glosses, self.bare), self.families, self.gold_roots)

    def _describer_for(self, item: Item) -> Describer:
        """A root that comes with the word counts as listed."""
        roots, given = self._describer.roots, fold(item.root).strip("-")
        if not given or given in roots.glosses:
            return self._describer
        return replace(self._describer, roots=Roots(roots.scripts, {**roots.glosses, given: ""}, ()))

    def _parses(self, text: str) -> list[Parse]:
        word = fold(text)
        return list(parses(self.network, word)) if word else []

    def _best_first(self, candidates: Sequence[Candidate]) -> list[Candidate]:
        scores = Ranker(self.pack.weights).scores([candidate.features for candidate in candidates])
        return [candidates[index] for index in sorted(range(len(scores)), key=lambda index: -scores[index])]

    def _recognised(self, text: str, describer: Describer) -> list[Parse]:
        """Parses with what is accepted first, and then the nearest misses."""

        def distance(parse: Parse) -> tuple[bool, bool, bool, bool, int, int]:
            standing = describer.roots.standing(self.network.scripts.trimmed(parse.text(parse.centre)))
            read, accepted = self.network.read_from_right(parse.labels)
            length = parse.core.end - parse.core.start
            is_known = standing != Standing.UNLISTED
            order = list(Standing).index(standing)
            is_whole = len(parse.pieces) == 1
            objected = bool(self._objection(parse, describer))
            return objected, is_whole or not read, not is_known, not accepted, order, -length if is_known else length

        return sorted(self._parses(text), key=distance)

    def _objection(self, parse: Parse, describer: Describer) -> Step | None:
        core = self.network.scripts.trimmed(parse.text(parse.centre))
        is_unlisted = parse.core.label != WORD and describer.roots.standing(core) == Standing.UNLISTED
        unlisted = Step(gettext_noop("rejected: this root is not in the lexicon"), core) if is_unlisted else None
        return fault(self.network, parse) or unlisted

    def _spelled(self, root: str, labels: Sequence[str], centre: int) -> tuple[list[str], list[str]]:
        scripts = self.network.scripts
        morphs: list[str] = []
        glosses = []
        previous = ""
        for index, label in enumerate(labels):
            if index == centre:
                previous, gloss = root, self._describer.roots.gloss(root)
            else:
                allomorph = self.network.fitting(label, previous)[0]
                previous, gloss = allomorph.form, allomorph.gloss or "?"
            morphs.append(scripts.written(previous, scripts.script_of(root), ends_word=index == len(labels) - 1))
            glosses.append(gloss)
        return morphs, glosses


def _with_entry_features(candidate: Candidate, item: Item, *, is_headword: bool) -> Candidate:
    """Most headwords that the automaton cannot derive are roots, though sharu “bone” ends like a verb in -ru."""
    if "automaton:whole" not in candidate.features:
        return candidate
    more = {"automaton:whole headword": 1.0} if is_headword else {}
    more |= {f"automaton:whole, as {item.pos}": 1.0} if item.pos else {}
    return replace(candidate, features={**candidate.features, **more})
