"""Read any of a language's scripts as one character for each letter, and write letters back in a word's script."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from annotation.engines.grammar import Pack
from annotation.engines.statistics.limits import MAX_CACHED
from annotation.engines.stem_suffix.declarations import LETTERS

# A letter of two characters is held as one character of a private-use plane, so that words can be sliced.
_STAND_INS = 0xF0000
# The Arabic stretching stroke and the joiners shape a word on the page, and are no letters of it.
_SHAPING = "\u0640\u200c\u200d"


@dataclass(frozen=True, slots=True)
class Word:
    letters: str
    spelled: tuple[str, ...]  # each letter as the word has it, with any silent sign before it
    script: int


class Alphabet:
    def __init__(self, pack: Pack) -> None:
        self.separator = pack.text("letter_separator")
        self.carrier = pack.text("vowel_carrier")
        self.vowels: set[str] = set()
        self.spellings: dict[str, list[str]] = {}
        self._letter_of: dict[str, str] = {}
        self._script_of: dict[str, int] = {}
        self._lookalikes: dict[str, list[str]] = {}
        for number, row in enumerate(pack.tables[LETTERS.name]):
            forms = [row["letter"].lower(), *row["scripts"].lower().split()]
            letter = forms[0] if len(forms[0]) == 1 else chr(_STAND_INS + number)
            self.spellings[letter] = forms
            if row["kind"] == "vowel":
                self.vowels.add(letter)
            for script, form in enumerate(forms):
                self._script_of.setdefault(form, script)
            for form in (*forms, *row["variants"].lower().split()):
                self._letter_of.setdefault(form, letter)
            for lookalike in row["lookalikes"].split():
                # Each script has a block of its own, so the nearest code is the letter in the same script.
                nearest = min((abs(ord(form[0]) - ord(lookalike[0])), form) for form in forms)[1]
                self._lookalikes.setdefault(lookalike, []).append(nearest)
        self.readable = {ord(letter): forms[0] for letter, forms in self.spellings.items()}
        self._carrier_script = self._script_of.get(self.carrier)
        self._digraphs = {form for form in self._letter_of if len(form) > 1}
        # Matched from the right, so that the ngh of qilinghan is n + gh.
        backwards = [re.escape(form[::-1]) for form in sorted(self._digraphs, key=lambda form: (-len(form), form))]
        self._backwards = re.compile("|".join([*backwards, "."]), re.IGNORECASE | re.DOTALL)
        self._read = lru_cache(MAX_CACHED)(lambda text: self.word(text).letters)

    def word(self, text: str) -> Word:
        tokens = [token[::-1] for token in reversed(self._backwards.findall(text[::-1]))]
        if not self._lookalikes.keys().isdisjoint(tokens):
            self._replace_lookalikes(tokens)
        small = [token.lower()[: len(token)] for token in tokens]
        letters, spelled, silent = "", [], ""
        for index, token in enumerate(small):
            if index + 1 < len(small) and self._is_silent(small, index):
                silent += tokens[index]
            else:
                letters += self._letter_of.get(token, token[0])
                spelled.append(silent + tokens[index])
                silent = ""
        scripts = Counter(self._script_of[token] for token in small if token in self._script_of)
        return Word(letters, tuple(spelled), max(scripts, key=scripts.__getitem__, default=0))

    def with_digraph_split(self, word: Word) -> Iterator[tuple[int, Word]]:
        """The word with one digraph read as two letters, and where they meet. Typists write bügünge for bügün'ge."""
        for at, spelled in enumerate(word.spelled):
            halves = [self._letter_of.get(half.lower(), "") for half in spelled]
            if spelled.lower() in self._digraphs and all(halves):
                letters = word.letters[:at] + "".join(halves) + word.letters[at + 1 :]
                yield at + 1, Word(letters, (*word.spelled[:at], *spelled, *word.spelled[at + 1 :]), word.script)

    def read(self, text: str) -> str:
        """The letters alone, which are the same in every script."""
        return self._read(text)

    def write(self, letters: str, script: int = 0, *, starts_word: bool = False) -> str:
        text = self.carrier if starts_word and script == self._carrier_script and letters[:1] in self.vowels else ""
        before = ""
        for letter in letters:
            form = self._form(letter, script)
            text += self.separator + form if before[-1:] + form[0] in self._digraphs else form
            before = form
        return text

    def respell(self, word: Word, start: int, end: int, letters: str) -> str:
        """A morph that stands at `start:end`, keeping the word's own spelling and capitals as far as they agree."""
        same = 0
        while same < min(len(letters), end - start) and word.letters[start + same] == letters[same]:
            same += 1
        kept = "".join(word.spelled[start : start + same])
        if start and same and word.spelled[start] != self.separator:
            kept = kept.removeprefix(self.separator)
        rest = self.write(letters[same:], word.script, starts_word=not start and not same)
        if len(word.spelled) > 1 and "".join(word.spelled).isupper():
            return kept + rest.upper()
        return rest.capitalize() if not same and word.spelled[start][:1].isupper() else kept + rest

    def count_syllables(self, letters: str) -> int:
        return sum(letter in self.vowels for letter in letters)

    def syllables(self, word: Word) -> list[str]:
        """One for each vowel, which takes at most one consonant before it: (C)V(C)(C)."""
        nuclei = [index for index, letter in enumerate(word.letters) if letter in self.vowels]
        starts = [0, *(index if word.letters[index - 1] in self.vowels else index - 1 for index in nuclei[1:])]
        return ["".join(word.spelled[start:end]) for start, end in zip(starts, [*starts[1:], None], strict=True)]

    def _form(self, letter: str, script: int) -> str:
        forms = self.spellings.get(letter, [letter])
        return forms[script] if script < len(forms) else forms[0]

    def _replace_lookalikes(self, tokens: list[str]) -> None:
        """The presentation forms of both ە (e) and ھ (h) decompose to the Arabic ه, and two vowels never meet."""
        for at, token in enumerate(tokens):
            if choices := self._lookalikes.get(token):
                beside = [*tokens[max(at - 1, 0) : at], *tokens[at + 1 : at + 2]]
                needs_consonant = not at or any(map(self._is_vowel, beside))
                tokens[at] = next((each for each in choices if self._is_vowel(each) != needs_consonant), choices[0])

    def _is_vowel(self, token: str) -> bool:
        return self._letter_of.get(token.lower()) in self.vowels

    def _is_silent(self, tokens: list[str], index: int) -> bool:
        token, following = tokens[index], tokens[index + 1]
        if token in _SHAPING:
            return True
        if token == self.carrier:
            return (not index or tokens[index - 1] in " -") and self._is_vowel(following)
        is_separator = self._letter_of.get(token, token) == self._letter_of.get(self.separator, self.separator)
        return is_separator and index > 0 and tokens[index - 1][-1] + following[0] in self._digraphs
