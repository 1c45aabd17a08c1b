"""The automaton as an engine: recognition, near misses, generation and a diagram."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice
from typing import Self

from annotation.engines.automaton import declarations, suggesting
from annotation.engines.automaton.choosing import is_derived, likeliest_cuts, objection, recognised
from annotation.engines.automaton.drawing import drawing
from annotation.engines.automaton.network import Network, published
from annotation.engines.automaton.recognition import parses
from annotation.engines.automaton.roots import Roots, RootStatus, root_glosses
from annotation.engines.automaton.scoring import FeatureExtractor, RootedParse, joined
from annotation.engines.automaton.word_list import Decomposition, WordList
from annotation.engines.base import Answer, Candidate, Cell, Engine, Gold, Item, Json, Suggestion, Table
from annotation.engines.evaluation.folds import by_item, folds
from annotation.engines.grammar import Pack
from annotation.engines.statistics.ranker import Ranker
from lexicon.analysis import Analysis, comparable, escape, root_key
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.spelling import fold, normal

MAX_CANDIDATES = 15
MAX_FORMS = 1000
# A cut that scores this far below the best is not worth describing.
_HOPELESS = 18.0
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
    paper_network: Network
    glosses: dict[str, str]  # the dictionary's roots
    bare: list[str]
    families: dict[str, list[str]]  # root → the dictionary's words that are likeliest with it and an affix
    word_list: WordList
    derived: list[str] = field(default_factory=list)  # headwords that are no roots, though the paper allows any
    gold_glosses: dict[str, str] = field(default_factory=dict)
    gold_roots: dict[str, int] = field(default_factory=dict)

    settings = declarations.SETTINGS
    grammar_tables = (declarations.ALLOMORPHS, declarations.ARCS, declarations.WHOLE_WORDS, declarations.LETTERS)

    @classmethod
    def check_grammar(cls, pack: Pack) -> None:
        Network(pack)
        Network(published(pack))

    @classmethod
    def study(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        network = Network(pack)
        glosses = root_glosses(pack, network.scripts, dictionary, ())
        words = sorted({fold(item.text) for item in dictionary if not item.is_sentence} - {""})
        bare = [word for word in words if word not in glosses]
        paper_network, named = Network(published(pack)), {root_key(item.root) for item in dictionary}
        derived = [word for word in glosses if word not in named and is_derived(paper_network, word)]
        extractor = FeatureExtractor(
            network, Roots(network.scripts, _without(glosses, derived), bare), WordList({}), {}
        )
        chosen = likeliest_cuts(extractor, Ranker(pack.weights), words)
        families: dict[str, list[str]] = {}
        for word, cut in chosen.items():
            if len(cut.parse.spans) > 1:
                families.setdefault(network.scripts.trimmed(cut.parse.text(cut.parse.centre)), []).append(word)
        word_list = WordList(
            {network.scripts.sound(word): extractor.decomposition(cut) for word, cut in chosen.items()}
        )
        return cls(pack, network, paper_network, glosses, bare, families, word_list, derived)

    def fit(self, gold: Sequence[Gold]) -> Self:
        counts = Counter(fold(Analysis.parse(each.analysis).root(each.root)) for each in gold)
        glosses = root_glosses(self.pack, self.network.scripts, (), gold)
        return replace(self, gold_glosses=glosses, gold_roots=dict(counts))

    def state(self) -> Json:
        names = ("glosses", "bare", "families", "derived", "gold_glosses", "gold_roots")
        return {name: getattr(self, name) for name in names} | {"word_list": self.word_list.decompositions}

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        decompositions = {
            word: Decomposition(*map(tuple, decomposition)) for word, decomposition in state["word_list"].items()
        }
        return cls(pack, Network(pack), Network(published(pack)), **{**state, "word_list": WordList(decompositions)})

    def candidates(self, item: Item) -> list[Candidate]:
        """Of two readings of one cut, such as a negative and a dubitative də, the better stands."""
        word, extractor = fold(item.text), _with_root(self._extractor, item)
        if not word:
            return []
        # Near misses come from the paper's few affixes: all the others, in any order, would fit almost anything.
        found = dict.fromkeys([*parses(self.network, word, in_order=True), *parses(self.paper_network, word)])
        cuts = [cut for parse in found for cut in extractor.cuts(parse)]
        features = extractor.features(cuts)
        is_headword = word in extractor.roots.glosses
        features = [_with_entry_features(each, item, is_headword=is_headword) for each in features]
        scores = Ranker(self.pack.weights).scores(features)
        best: dict[tuple[int, ...], Candidate] = {}
        hopeless = max(scores) - _HOPELESS
        for index in sorted(range(len(cuts)), key=lambda index: -scores[index]):
            places = tuple(span.start for span in cuts[index].spans)
            is_wanted = len(places) == 1 or (len(best) < MAX_CANDIDATES and scores[index] > hopeless)
            if is_wanted and places not in best:
                best[places] = extractor.candidate(item.text, cuts[index], features[index])
        return list(best.values())

    def paper(self, item: Item) -> list[Answer]:
        extractor = _with_root(self._paper_extractor, item)
        found = recognised(extractor, item.text)
        accepted: dict[str, Candidate] = {}
        for parse in found:
            if not objection(extractor, parse):
                each = extractor.candidate(item.text, RootedParse.plain(parse), {})
                accepted.setdefault(each.analysis, each)
        if not accepted:
            reasons = [objection(extractor, parse) for parse in found[:1]]
            return [Answer("", derivation=(reason,)) for reason in reasons if reason]
        share = PAPER_CONFIDENCE / len(accepted)
        return [
            Answer(each.analysis, each.root, share, each.derivation, each.morph_gloss) for each in accepted.values()
        ]

    def spells(self, item: Item, analysis: Analysis) -> bool:
        """An affix may be given as any of its allomorphs, and a conjunct without its joiner."""
        scripts = self.network.scripts
        forms = [fold(segment.joined()) for segment in analysis.segments]
        word = fold(item.text)
        for parse in chain(parses(self.network, word, in_order=True), parses(self.network, word)) if word else ():
            before, after = parse.centre, len(forms) - (len(parse.spans) - 1 - parse.centre)
            affixes = zip(
                [each for each in parse.spans if each.allomorph], forms[:before] + forms[after:], strict=False
            )
            core = scripts.readings(parse.text(parse.centre))
            if (
                before < after
                and set(core) & set(scripts.readings("".join(forms[before:after])))
                and all(
                    span.label in [each.label for each in self.network.affixes(form, is_prefix=index < before)]
                    for index, (span, form) in enumerate(affixes)
                )
            ):
                return True
        return False

    def generate(self, root: str, most_affixes: int = 3) -> list[Form]:
        """The root's forms that the automaton accepts, in its own script: the paper's first, then the shortest."""
        root = self.network.scripts.trimmed(root_key(root))
        if not root:
            return []
        core = self.network.root_label(root)
        sounds = {sound for word in (*self.glosses, *self.bare) for sound in self.network.scripts.readings(word)}
        sequences = chain(*(network.sequences(core, most_affixes) for network in (self.paper_network, self.network)))
        forms = []
        for labels in dict.fromkeys(islice(sequences, MAX_FORMS)):
            morphs, glosses = self._spelled(root, labels, labels.index(core))
            word = "".join(morphs)
            signs = [self.network.sign_before(label) for label in labels[1:]]
            is_known = not sounds.isdisjoint(self.network.scripts.readings(word))
            forms.append(Form(word, joined(signs, map(escape, morphs)), joined(signs, glosses), is_known))
        return forms

    def diagram(self, word: str = "", *, from_right: bool = False) -> Json:
        """The pack's automaton, or the deterministic one that reads from the right, with the word's path lit."""
        word, extractor = normal(word), self._paper_extractor
        found = recognised(extractor, word)[:1]
        whole = recognised(self._extractor, word)[:1]
        # The paper's part is drawn if it will do, since the whole is hard to read.
        if found and objection(extractor, found[0]) and not objection(self._extractor, whole[0]):
            extractor, found = self._extractor, whole
        network = extractor.network
        labels = found[0].labels if found else []
        automaton = network.backward if from_right else network.forward
        path = automaton.path(labels[::-1] if from_right else labels) if found else []
        reason = objection(extractor, found[0]) if found else None
        return {
            **drawing(automaton, path),
            "legend": {
                label: {"forms": [each.form for each in allomorphs], "gloss": allomorphs[0].gloss}
                for label, allomorphs in network.allomorphs.items()
            },
            "analysis": extractor.candidate(word, RootedParse.plain(found[0]), {}).analysis if found else "",
            "accepted": bool(found) and not reason,
            "reason": list(reason) if reason else None,
        }

    def suggestions(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> list[Suggestion]:
        return suggesting.suggestions(self.network, self._extractor.roots, gold)

    def tables(self) -> list[Table]:
        backward = drawing(self.network.backward, ())
        finals = self.network.backward.finals
        arcs: list[tuple[Cell, ...]] = [
            (arc["from"], " ".join(arc["labels"]), arc["to"] + (" ✓" if arc["to"] in finals else ""))
            for arc in backward["arcs"]
        ]
        missing: list[tuple[Cell, ...]] = [
            (core, len(words), tuple(words[:5]))
            for core, words in sorted(self.families.items(), key=lambda pair: (-len(pair[1]), pair[0]))
            if len(words) > 1 and self._extractor.roots.status(core) == RootStatus.UNLISTED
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
        return (
            [Table("recognition", gettext_noop("Recognition by the published method"), columns, rows)] if rows else []
        )

    @cached_property
    def _extractor(self) -> FeatureExtractor:
        roots = self._roots(_without(self.glosses, self.derived))
        return FeatureExtractor(self.network, roots, self.word_list, self.gold_roots)

    @cached_property
    def _paper_extractor(self) -> FeatureExtractor:
        return FeatureExtractor(self.paper_network, self._roots(self.glosses), WordList({}), {})

    def _roots(self, listed: Mapping[str, str]) -> Roots:
        glosses = dict.fromkeys(self.gold_glosses, "") | dict(listed)
        glosses |= {root: gloss for root, gloss in self.gold_glosses.items() if gloss}
        return Roots(self.network.scripts, glosses, self.bare)

    def _spelled(self, root: str, labels: Sequence[str], centre: int) -> tuple[list[str], list[str]]:
        scripts = self.network.scripts
        network = self.paper_network if self.paper_network.accepts(labels) else self.network
        morphs: list[str] = []
        glosses = []
        previous = ""
        for index, label in enumerate(labels):
            if index == centre:
                previous, gloss = root, self._extractor.roots.gloss(root)
            else:
                allomorph = network.fitting(label, previous)[0]
                previous, gloss = allomorph.form, allomorph.gloss or "?"
            morphs.append(scripts.written(previous, scripts.script_of(root), ends_word=index == len(labels) - 1))
            glosses.append(gloss)
        return morphs, glosses


def _without(glosses: Mapping[str, str], words: Sequence[str]) -> dict[str, str]:
    dropped = set(words)
    return {word: gloss for word, gloss in glosses.items() if word not in dropped}


def _with_root(extractor: FeatureExtractor, item: Item) -> FeatureExtractor:
    """A root that comes with the word counts as listed."""
    roots, given = extractor.roots, root_key(item.root)
    if not given or given in roots.glosses:
        return extractor
    return replace(extractor, roots=Roots(roots.scripts, {**roots.glosses, given: ""}, ()))


def _with_entry_features(features: dict[str, float], item: Item, *, is_headword: bool) -> dict[str, float]:
    """Most headwords that the automaton cannot derive are roots, though sharu “bone” ends like a verb in -ru."""
    if "automaton:whole" not in features:
        return features
    more = {"automaton:whole headword": 1.0} if is_headword else {}
    return features | more | ({f"automaton:whole, as {item.pos}": 1.0} if item.pos else {})
