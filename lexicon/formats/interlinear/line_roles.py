"""Tell what each column of a table, or each marker of a Toolbox text, holds. Names go first, and then facts."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise, permutations

from lexicon.formats.interlinear.lines import is_cut_alike, is_in_step, sign_count, spells, words_of
from lexicon.formats.interlinear.roles import REPEATABLE, roles_in

MAX_ROWS = 100  # that are looked at
_MAX_COLUMNS = 30


class LineRoles:
    """`rows` are sentences, each with its lines by column. `named` has the roles that the columns' names suggest."""

    def __init__(self, rows: Sequence[Mapping[str, str]], named: Mapping[str, str], chosen: Mapping[str, str]) -> None:
        self.rows = rows[:MAX_ROWS]
        self.roles: dict[str, str] = {}
        self.barred = {role for role, column in chosen.items() if not column}
        for column, role in [*roles_in(chosen).items(), *named.items()]:
            self.give(role, [column])

    def column(self, role: str) -> str:
        return next((column for column, its in self.roles.items() if its == role), "")

    def free(self) -> list[str]:
        """The columns of text that have no role yet."""
        columns = list(dict.fromkeys(column for row in self.rows for column in row))[:_MAX_COLUMNS]
        return [each for each in columns if each not in self.roles and self.mostly(_is_text, each)]

    def give(self, role: str, candidates: Sequence[str]) -> None:
        """To the first that is free, unless the role is taken."""
        if role not in self.barred and (role in REPEATABLE or not self.column(role)):
            self.roles |= dict.fromkeys([each for each in candidates if each and each not in self.roles][:1], role)

    def mostly(self, test: Callable[..., bool], *columns: str) -> bool:
        """Whether it holds in most of the rows that have all these columns."""
        found = [test(*(row[each] for each in columns)) for row in self.rows if all(map(row.get, columns))]
        return sum(found) * 2 > len(found)

    def find_morphs(self, speech: str) -> None:
        """The line that spells the sentence with more cuts. `speech` is the role of the sentence's own line."""
        text, morphs = self.column(speech), self.column("analysis")
        if text and morphs:
            return
        for upper, lower in permutations(filter(None, [text, morphs, *self.free()]), 2):
            if text in ("", upper) and morphs in ("", lower) and self._is_cut_from(upper, lower):
                self.give(speech, [upper])
                self.give("analysis", [lower])
                return
        # Morphs in another script than the sentence's are known by their glosses.
        free = self.free()
        for upper, lower in pairwise(free):
            if self.glosses_cuts_of(upper, lower):
                self.give("analysis", [upper])
                above = free[: free.index(upper)]
                self.give(speech, [each for each in above if self.mostly(_has_as_many_words, each, upper)])
                return

    def find_glosses(self) -> None:
        """The lines that keep step with the morphs: first glosses, then those in another language."""
        if morphs := self.column("analysis"):
            in_step = [each for each in self.free() if self.mostly(is_in_step, morphs, each)]
            cut_alike = [each for each in in_step if self.glosses_cuts_of(morphs, each)]
            self.give("morph_gloss", cut_alike or in_step)
            self.give("other_gloss", [each for each in cut_alike if not self._is_few_labels(each)])

    def find_translation(self, speech: str) -> None:
        """A line of several words, which nearly every sentence has, and which is not the sentence again."""
        text = self.column(speech) or self.column("analysis")
        usual = [each for each in self.free() if sum(each in row for row in self.rows) * 2 > len(self.rows)]
        others = [each for each in usual if not self.mostly(spells, text, each)]
        self.give("translation", [each for each in others if self.mostly(lambda line: " " in line, each)])

    def glosses_cuts_of(self, morphs: str, glosses: str) -> bool:
        pairs = [(row[morphs], row[glosses]) for row in self.rows if sign_count(row.get(morphs, "")) and glosses in row]
        return sum(is_cut_alike(*pair) for pair in pairs) * 2 > len(pairs)

    def _is_cut_from(self, upper: str, lower: str) -> bool:
        more = sum(
            sign_count(row[lower]) - sign_count(row[upper]) for row in self.rows if upper in row and lower in row
        )
        return more > 0 and self.mostly(spells, upper, lower)

    def _is_few_labels(self, column: str) -> bool:
        """There are about as many glosses as morphs, and far fewer parts of speech."""
        own, morphs = (
            {word for row in self.rows for word in row.get(each, "").split()}
            for each in (column, self.column("analysis"))
        )
        return len(own) * 2 < len(morphs)


def _is_text(value: str) -> bool:
    """Not a number, a time or a reference such as story.012."""
    return any(map(str.isalpha, value)) and (" " in value or not value[-1].isdigit())


def _has_as_many_words(one: str, other: str) -> bool:
    return len(words_of(one)) == len(words_of(other))
