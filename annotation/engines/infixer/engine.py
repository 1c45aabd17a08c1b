"""The Infixer as an engine: candidates from frames and patterns, weighed by the evidence of the word list."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from annotation.engines.base import Answer, Candidate, Cell, Engine, Gold, Item, Json, Step, Table
from annotation.engines.grammar import GrammarError, Pack
from annotation.engines.infixer import declarations, measures
from annotation.engines.infixer.declarations import Place
from annotation.engines.infixer.evidence import WordListEvidence
from annotation.engines.infixer.frames import BARE, AffixFrame, frame_of, pack_frames, read_front
from annotation.engines.infixer.parser import FrameParse, Parser
from annotation.engines.infixer.patterns import Pattern, first_rewrite, in_notation, pack_patterns
from annotation.engines.infixer.sounds import HYPHEN, Sounds, unhyphenated
from annotation.engines.infixer.stacks import Stacker
from annotation.engines.infixer.thesis import Corpus, Thesis, commonest
from annotation.engines.statistics.limits import MAX_WORD_LENGTH
from lexicon.analysis import AFFIX_SIGN, Analysis, NotationError, Segment, comparable, unbound
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.spelling import fold, search_key

MAX_CANDIDATES = 12
# No candidate is counted as less likely than this, so that corrections can still lift it.
MIN_LOG_CHANCE = -12.0
COMPOUND_COST = 11.0  # its second half is one word among many thousands
PATTERN_COST = 2.0
GOOD_FAMILY = 3
# The gold counts as if it had this many more words, so that one odd analysis does not make its frame common.
WORDS_BEFORE_GOLD = 50
SHOWN_ROOTS = 500
_CHANGE_NAMES = {
    Place.AFTER_PREFIX: gettext_noop("the prefix and the root change where they meet"),
    Place.ROOT_START: gettext_noop("the root's first letter changes after a vowel"),
    Place.LAST_VOWEL: gettext_noop("the root's last vowel changes or drops before a suffix"),
    Place.ROOT_END: gettext_noop("the root's end changes before a suffix"),
    Place.BEFORE_SUFFIX: gettext_noop("a consonant is inserted before the suffix"),
    Place.BEFORE_CLITIC: gettext_noop("the clitic merges with the word's end"),
}


@dataclass(frozen=True)
class Weighed:
    """A parse as it is printed, with the odds that the word list gives it."""

    parse: FrameParse
    analysis: Analysis
    root: str
    log_odds: float


@dataclass
class Infixer(Engine):
    pack: Pack
    evidence: WordListEvidence
    gold_roots: dict[str, int] = field(default_factory=dict)
    gold_frames: dict[AffixFrame, int] = field(default_factory=dict)
    # Filled on first use, and shared by the copies that `fit` makes: it takes minutes, and learns nothing from gold.
    trained_thesis: list[Thesis] = field(default_factory=list, compare=False)

    settings = declarations.SETTINGS
    grammar_tables = (declarations.FRAMES, declarations.SOUND_CHANGES, declarations.PATTERNS)

    @classmethod
    def check_grammar(cls, pack: Pack) -> None:
        try:
            Parser(pack, Sounds(pack), pack_frames(pack), ())
        except NotationError as error:
            raise GrammarError(_("A frame is not well formed. %(reason)s") % {"reason": error}) from error
        for pattern in pack_patterns(pack):
            pattern.check()

    @classmethod
    def study(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        frequencies: dict[str, int] = {}
        roots: dict[str, set[str]] = {}
        for item in dictionary:
            if (word := _key(item.text)) and not item.is_sentence:
                frequencies[word] = max(item.frequency, frequencies.get(word, 0))
                if root := _key(item.root):
                    roots.setdefault(word, set()).add(root)
            for used in filter(None, map(_key, pack.writing.words(item.example))):
                frequencies.setdefault(used, 0)
        frames = pack_frames(pack)
        parser = Parser(pack, Sounds(pack), frames, set(frequencies).union(*roots.values()))
        return cls(pack, WordListEvidence.gather(parser, frames, frequencies, roots))

    def fit(self, gold: Sequence[Gold]) -> Self:
        roots: Counter[str] = Counter()
        frames: Counter[AffixFrame] = Counter()
        for each in gold:
            analysis = Analysis.parse(each.analysis)
            centre = analysis.root_index(each.root)
            roots[_key(analysis.segments[centre].form)] += 1
            if frame := frame_of(analysis, centre, self.evidence.vowels):
                frames[frame] += 1
        return replace(self, gold_roots=dict(roots), gold_frames=dict(frames))

    def state(self) -> Json:
        frames = [[*frame, count] for frame, count in self.gold_frames.items()]
        return {"evidence": self.evidence.state(), "gold_roots": self.gold_roots, "gold_frames": frames}

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        sounds = Sounds(pack)
        frames = {(before, after): count for before, after, count in state["gold_frames"]}
        return cls(
            pack,
            WordListEvidence.restore(sounds.vowels, sounds.digraphs, state["evidence"]),
            state["gold_roots"],
            frames,
        )

    def candidates(self, item: Item) -> list[Candidate]:
        word, given = _key(item.text), _key(item.root)
        if not word:
            return []
        found = list(self._weighed(item.text, word, given))
        by_pattern = self._by_pattern(word)
        best: dict[str, Weighed] = {}
        for weighed in sorted(found, key=lambda weighed: -weighed.log_odds):
            best.setdefault(search_key(str(weighed.analysis)), weighed)
        matched = str(by_pattern.analysis) if by_pattern else ""
        if by_pattern:
            best.setdefault(matched, by_pattern)
        peak = max(weighed.log_odds for weighed in best.values())
        total = peak + math.log(sum(math.exp(weighed.log_odds - peak) for weighed in best.values()))
        return [
            self._candidate(word, weighed, weighed.log_odds - total, key == matched)
            for rank, (key, weighed) in enumerate(best.items())
            if rank < MAX_CANDIDATES or weighed.parse.root in (word, given) or key == matched
        ]

    def spells(self, item: Item, analysis: Analysis) -> bool:
        wanted = comparable(search_key(str(analysis)))
        for centre, segment in enumerate(analysis.segments):
            if frame := frame_of(analysis, centre, self.evidence.vowels):
                parser = Parser(self.pack, self._sounds, [frame], {_key(segment.form)})
                if any(comparable(str(parser.analysis(each))) == wanted for each in parser.parses(_key(item.text))):
                    return True
        return False

    def paper(self, item: Item) -> list[Answer]:
        word = _key(item.text)
        return [self._thesis.answer(word)] if word else []

    def measures(self, gold: Sequence[Gold], test: Sequence[Gold]) -> list[Table]:
        """Neither method learns from gold, so with no test the gold itself is a fair one."""
        test = [replace(each, item=Item(_key(each.item.text))) for each in test or gold if _key(each.item.text)]
        if not test:
            return []
        unaided = self.fit([])

        def by_frames(word: str) -> str:
            return unaided.candidates(Item(word))[0].analysis

        rows: list[tuple[Cell, ...]] = [
            (_(measures.PUBLISHED), *measures.thesis_figures(self._thesis, test)),
            (_(measures.BY_FRAMES), *measures.figures(by_frames, test)),
        ]
        tables = [Table("boundaries", gettext_noop("Boundaries"), (gettext_noop("Method"), *measures.FIGURES), rows)]
        tables.append(measures.by_kind(self._thesis, by_frames, test))
        if self.pack.number("comparison_words"):
            tables.append(measures.comparison(self.pack, self.evidence.frequencies, test))
        return tables

    def tables(self) -> list[Table]:
        families = sorted(self._families.items(), key=lambda pair: (-len(pair[1]), pair[0]))[:SHOWN_ROOTS]
        shares = self.evidence.frame_shares
        frames = sorted({*shares, *self.gold_frames}, key=lambda frame: (-shares.get(frame, 0), frame))
        return [
            Table(
                "root_families",
                gettext_noop("Roots with the most derived words"),
                (gettext_noop("Root"), gettext_noop("Words"), gettext_noop("Examples")),
                [(root, len(words), tuple(words[:8])) for root, words in families],
            ),
            Table(
                "frame_shares",
                gettext_noop("Word frames in use"),
                (gettext_noop("Frame"), gettext_noop("Percent of words"), gettext_noop("Gold words")),
                [(_shown(each), round(100 * shares.get(each, 0), 2), self.gold_frames.get(each, 0)) for each in frames],
                gettext_noop("The percentages are estimated from the word list, among roots with several words."),
            ),
        ]

    def news(self, gold: Gold) -> list[Step]:
        taught, steps = self.fit([gold]), []
        word = _key(gold.item.text)
        for root in taught.gold_roots:
            if root != word and root not in self._parser.known and not self.evidence.others(word, root):
                steps.append(Step(gettext_noop("a new root"), root))
        known = self.evidence.frame_shares.keys() | self.gold_frames.keys()
        return steps + [Step(gettext_noop("a new frame"), _shown(each)) for each in taught.gold_frames.keys() - known]

    def root_note(self, root: str) -> tuple[Step, ...]:
        words = self._families.get(_key(root))
        return (Step(gettext_noop("derived words in the word list"), str(len(words))),) if words else ()

    @cached_property
    def _sounds(self) -> Sounds:
        return Sounds(self.pack)

    @cached_property
    def _stacker(self) -> Stacker:
        return Stacker(self.pack, self._sounds)

    @cached_property
    def _parser(self) -> Parser:
        known = {*self.evidence.frequencies, *self.evidence.listed, *self.gold_roots}
        return Parser(self.pack, self._sounds, {**self.evidence.frame_shares, **self.gold_frames}, known)

    @cached_property
    def _patterns(self) -> list[Pattern]:
        return pack_patterns(self.pack)

    @cached_property
    def _families(self) -> dict[str, list[str]]:
        return self.evidence.families()

    @property
    def _thesis(self) -> Thesis:
        if not self.trained_thesis:
            words = commonest(self.evidence.frequencies, int(self.pack.number("morfessor_words")))
            self.trained_thesis.append(Thesis(Corpus(self.pack, words), self._patterns))
        return self.trained_thesis[0]

    def _log_odds(self, word: str, parse: FrameParse) -> float:
        share = 0.0
        if count := self.gold_frames.get(parse.frame):
            share = count / (sum(self.gold_frames.values()) + WORDS_BEFORE_GOLD)
        return self.evidence.log_odds(word, parse, share)

    def _weighed(self, text: str, word: str, given: str) -> Iterator[Weighed]:
        parser = self._parser
        if given and given not in parser.known:
            parser = Parser(self.pack, self._sounds, {**self.evidence.frame_shares, **self.gold_frames}, {given})
        odds = {parse: self._log_odds(word, parse) for parse in parser.parses(word)}
        odds |= self._near_misses(word, max(odds, key=odds.__getitem__).root, given)
        for parse, log_odds in odds.items():
            root = text if parse.root == word else _as_spelled(parse, word, text)
            yield Weighed(parse, parser.analysis(parse, root), root, log_odds)
        head, _hyphen, tail = word.partition(HYPHEN)
        if head and tail in self.evidence.frequencies and len(word) <= MAX_WORD_LENGTH:
            # A compound: bahay-kubo.
            for parse in parser.parses(head):
                analysis = Analysis((*parser.analysis(parse).segments, Segment(tail, AFFIX_SIGN)))
                yield Weighed(parse, analysis, parse.root, self._log_odds(head, parse) - COMPOUND_COST)

    def _near_misses(self, word: str, best: str, given: str) -> dict[FrameParse, float]:
        """Where the listed frames find no good root, any stack of affixes will do that leads to one."""

        def is_good(root: str) -> bool:
            if given:
                return root == given
            is_sure = root in self.gold_roots or root in self.evidence.listed
            return is_sure or (root not in self.evidence.stems and self.evidence.others(word, root) >= GOOD_FAMILY)

        if is_good(best) or len(word) > MAX_WORD_LENGTH:
            return {}
        frames = [frame for frame in self._stacker.frames(word) if frame not in self.evidence.frame_shares]
        parses = Parser(self.pack, self._sounds, frames, {given} if given else self._parser.known).parses(word)
        return {parse: self._log_odds(word, parse) for parse in parses if is_good(parse.root)}

    def _by_pattern(self, word: str) -> Weighed | None:
        rewritten = first_rewrite(self._patterns, word) if len(word) <= MAX_WORD_LENGTH else None
        morphs = [part for part in rewritten.base.split(HYPHEN) if part.strip()] if rewritten else []
        if not rewritten or not morphs:
            return None
        analysis, root = in_notation(word, rewritten, morphs), max(morphs, key=len)
        parse = FrameParse(
            root, frame_of(analysis, analysis.root_index(root), self.evidence.vowels) or BARE, PATTERN_COST
        )
        return Weighed(parse, analysis, root, self._log_odds(word, parse))

    def _candidate(self, word: str, weighed: Weighed, log_chance: float, by_pattern: bool) -> Candidate:
        parse = weighed.parse
        others = self.evidence.others(word, parse.root)
        front = read_front(parse.frame[0])
        features = {
            "chance": max(MIN_LOG_CHANCE, log_chance),
            "other words": math.log1p(others),
            "gold root": math.log1p(self.gold_roots.get(parse.root, 0)),
            "gold frame": math.log1p(self.gold_frames.get(parse.frame, 0)) if parse.frame != BARE else 0,
            "pattern": float(by_pattern),
            f"frame {_shown(parse.frame)}": 1.0,
            **{f"prefix {segment.form}": 1.0 for segment in front.prefixes},
            **{f"change {change}": 1.0 for change in parse.changes},
            **self.evidence.traits(word, parse),
        }
        steps = [Step(gettext_noop("root"), weighed.root)]
        if others >= 1:
            steps.append(Step(gettext_noop("other words with this root"), str(round(others))))
        if parse.frame != BARE:
            steps.append(Step(gettext_noop("in the frame"), _shown(parse.frame)))
        elif len(weighed.analysis.segments) == 1:
            steps.append(Step(gettext_noop("no affix: the word is left whole")))
        if parse.clitic:
            steps.append(Step(gettext_noop("with the clitic"), parse.clitic))
        steps += [Step(_CHANGE_NAMES[change.place], str(change)) for change in parse.changes]
        named = {f"infixer:{name}": value for name, value in features.items() if value}
        return Candidate(str(weighed.analysis), weighed.root, tuple(steps), named)


def _key(text: str) -> str:
    """Stress marks are optional in writing, so súlat and sulat are one root."""
    return unbound(search_key(text)).strip()


def _shown(frame: AffixFrame) -> str:
    return f"{frame[0]}…{frame[1]}"


def _as_spelled(parse: FrameParse, word: str, text: str) -> str:
    """The root with the accents that the word gives it."""
    plain, spelled = unhyphenated(word), unhyphenated(fold(text))
    if plain == spelled or len(plain) != len(spelled):
        return parse.root
    letters, end = [], parse.end
    for letter in reversed(parse.root):
        at = plain.rfind(letter, max(0, end - 3), end)
        letters.append(letter if at < 0 else spelled[at])
        end = end if at < 0 else at
    return "".join(reversed(letters))
