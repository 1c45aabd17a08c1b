"""What an engine is given, what it answers, and what it must implement."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, Self

from annotation.engines.grammar import Pack, Row, Setting, TableSpec
from lexicon.analysis import Analysis
from lexicon.formats.records import Writer

Json = dict[str, Any]
Features = Mapping[str, float]
# Told the share of the work done. It may raise, which is how a job is cancelled.
Progress = Callable[[float], None]
# A tuple holds entries' texts, which a page links to.
Cell = str | int | float | tuple[str, ...]


def no_progress(share: float) -> None:
    pass


@dataclass(frozen=True, slots=True)
class Item:
    """An entry as engines see it. `text` and `root` are in the normal form, with their case kept."""

    text: str
    root: str = ""
    gloss: str = ""
    pos: str = ""
    frequency: int = 0
    variant: str = ""
    is_sentence: bool = False
    example: str = ""
    han: str = ""  # its spelling in Han characters, where the dictionary has such a column
    inflection: str = ""  # its noun class, gender or the like
    root_meaning: str = ""  # where the dictionary says which of several homographs the root is


@dataclass(frozen=True, slots=True)
class Gold:
    """One right analysis of an item. `root` is the decided root, and may be empty in imported gold."""

    item: Item
    analysis: str
    root: str = ""
    morph_gloss: str = ""
    family: str = field(default="", compare=False)  # gold of one family is held out together


class Step(NamedTuple):
    """One line of a derivation. `rule` is fixed text, marked with `gettext_noop`; `result` is data.

    A rule may have gaps, which the result's tab-parted values fill: `Step("{0} is in {1} entries", "ma-\\t212")`.
    """

    rule: str
    result: str = ""

    def worded(self, translate: Callable[[str], str]) -> tuple[str, str]:
        """The rule and the result as a page shows them."""
        if "{0}" in self.rule:
            return translate(self.rule).format(*self.result.split("\t")), ""
        return self.rule and translate(self.rule), self.result


@dataclass(frozen=True, slots=True)
class Candidate:
    """An analysis that an engine thinks possible, with why, and with what the ranker may weigh.

    For *desan*: `Candidate("adis-an", "adis", (Step("deep root", "adis → ades"),), {"known root": 1})`.
    """

    analysis: str
    root: str
    derivation: tuple[Step, ...] = ()
    features: Features = field(default_factory=dict)
    morph_gloss: str = ""  # only where the method itself chooses among an affix's meanings


@dataclass(frozen=True, slots=True)
class Answer:
    """A ranked candidate. An empty analysis is a rejection, with the reason in its derivation."""

    analysis: str
    root: str = ""
    confidence: float = 0
    derivation: tuple[Step, ...] = ()
    morph_gloss: str = ""
    detail: Json = field(default_factory=dict)  # what the review screen needs besides, such as syllables


@dataclass(frozen=True)
class Table:
    """Something to read or download. Title, columns and note are marked with `gettext_noop`."""

    name: str
    title: str
    columns: tuple[str, ...]
    rows: Sequence[tuple[Cell, ...]]
    note: str = ""


@dataclass(frozen=True)
class Suggestion:
    """A row that the data suggests for a table of the grammar, for an expert to approve."""

    table: str
    row: Row
    count: int
    examples: tuple[str, ...]


@dataclass(frozen=True)
class FoundAffix:
    """An affix that the entries show, and what the grammar says of it so far."""

    affix: str  # with its side: ma-, -an, <m>
    kind: str  # prefix, suffix or infix
    count: int  # of words
    examples: tuple[tuple[str, str], ...]  # words with their analyses
    gloss: str = ""
    listed: bool = False  # whether the dictionary or the grammar has it
    ruling: str = ""
    parts: str = ""
    glosses: tuple[str, ...] = ()  # where it has several, and so no one `gloss`


@dataclass(frozen=True)
class Figures:
    """Accuracy on items that the model did not train on, as shares from 0 to 1."""

    tested: int = 0
    accuracy: float | None = None
    top_three: float | None = None


class Method(ABC):
    """What engines and analyzers share: a grammar to declare, inert state, and things to show."""

    settings: ClassVar[tuple[Setting, ...]] = ()
    grammar_tables: ClassVar[tuple[TableSpec, ...]] = ()

    @classmethod  # noqa: B027
    def check_grammar(cls, pack: Pack) -> None:
        """Raise `GrammarError` for a fault that the table specs cannot express, such as a bad pattern."""

    @abstractmethod
    def state(self) -> Json:
        """Plain JSON from which `restore` gives the same answers, with no dictionary or gold at hand."""

    @classmethod
    @abstractmethod
    def restore(cls, pack: Pack, state: Json) -> Self: ...

    def paper(self, item: Item) -> list[Answer]:
        """The published method alone, best first."""
        return []

    def tables(self) -> list[Table]:
        """What was learned, for the model page."""
        return []

    def measures(self, gold: Sequence[Gold], test: Sequence[Gold]) -> list[Table]:
        """The paper's measures, on `test`; with no `test`, cross-validated on the `gold` that was learned."""
        return []

    def suggestions(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> list[Suggestion]:
        return []

    def news(self, gold: Gold) -> list[Step]:
        """What this gold shows that the model did not know: a new affix, say."""
        return []

    def affixes_found(self) -> list[FoundAffix]:
        """The commonest first."""
        return []

    def root_note(self, root: str) -> tuple[Step, ...]:
        """What is known of a root, for the heading of its family."""
        return ()


class Engine(Method):
    """A method that lists candidate analyses of a word, for the ranker to order."""

    # Whether `item.root` changes the candidates. If so, the ranker learns each gold word with and without it.
    uses_root: ClassVar[bool] = False
    # Where the ranker starts for its features, unless the pack says otherwise.
    weights: ClassVar[Mapping[str, float]] = {}

    @classmethod
    @abstractmethod
    def study(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        """An engine that knows the pack and the dictionary, and no gold.

        The dictionary is every entry: headwords, and also the bare words that are to be analysed.
        """

    @abstractmethod
    def fit(self, gold: Sequence[Gold]) -> Self:
        """A copy that knows this gold and no other. Called once for each fold, so it must be quick."""

    @abstractmethod
    def candidates(self, item: Item) -> list[Candidate]: ...

    def describe(self, item: Item, candidates: Sequence[Candidate]) -> list[Features] | None:
        """More features for each candidate, whichever engine listed it."""
        return None

    def spells(self, item: Item, analysis: Analysis) -> bool:
        """Whether the sound rules turn this analysis into the word."""
        return False


@dataclass(frozen=True)
class Check:
    """What the editor says of an analysis as it is typed."""

    spells: bool
    new_morphs: tuple[str, ...] = ()
    morph_gloss: str = ""
    glosses: tuple[tuple[str, ...], ...] = ()  # for each of `Analysis.morphs`, those known, the likeliest first


class Analyzer(Method):
    """A trained model: all that the site and the commands ask of the linguistics."""

    # Whether an analysis cuts a word into morphs. If not, it is the entry's own text, with marks.
    has_morphs: ClassVar[bool] = False
    # Whether a sentence can be an entry. If not, running text gives words.
    takes_sentences: ClassVar[bool] = True

    pack: Pack
    figures: Figures

    @classmethod
    @abstractmethod
    def train(
        cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold], progress: Progress = no_progress
    ) -> Self: ...

    @classmethod
    def train_for_paper(cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        """A model that need only answer `paper`, and so may skip the rest of the training."""
        return cls.train(pack, dictionary, gold)

    def retrain(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        """As `train`, or nearly, for the dictionary that this model has studied already."""
        return self.train(self.pack, dictionary, gold)

    def refit(self, gold: Sequence[Gold]) -> Self:
        """A copy that knows this gold and no other, with the same weights. Much quicker than training."""
        return self

    def refit_for_paper(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        """The same for other gold, and the dictionary that this model has studied already."""
        return self.train_for_paper(self.pack, dictionary, gold)

    @classmethod
    @abstractmethod
    def read(cls, analysis: str, text: str, root: str = "") -> str:
        """The printed form of an analysis that was typed or read from a file, or `NotationError`."""

    @abstractmethod
    def propose(self, item: Item, top: int = 5) -> list[Answer]: ...

    @abstractmethod
    def check(self, item: Item, analysis: str) -> Check: ...

    @abstractmethod
    def score(self, test: Sequence[Gold], *, paper: bool = False) -> Figures: ...

    def detail(self, item: Item, analysis: str) -> Json:
        """`Answer.detail` for a person's analysis. It must not tell a blind annotator what the model proposes."""
        return {}

    def legend(self) -> Json | None:
        """What the review screen needs in order to show any `detail`."""
        return None

    @classmethod
    def load_notes(cls, pack: Pack, items: Sequence[Item]) -> list[str]:
        """What the load report should say of these entries, such as how much cannot be read."""
        return []

    @classmethod
    def writers(cls, pack: Pack) -> dict[str, Writer]:
        """Export formats of its own."""
        return {}
