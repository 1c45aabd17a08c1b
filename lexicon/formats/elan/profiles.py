"""What a tier's name and its contents suggest that it holds."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property

import regex
from rapidfuzz.distance import Indel

from lexicon.formats.elan.document import Annotation, Tier
from lexicon.formats.interlinear.lines import has_any_label, sign_count
from lexicon.spelling import search_key

# Whole words of a tier's name or type. One that ends in * may go on.
_HINTS = {
    "sentence": "tx txt t text* texto transcri* trs orth* ort or po utt* ut sentence* phrase* frase* speech baseline "
    "vernacular ts iu 句子 转写 轉寫",
    "word": "wd w wrd word* mot mots palabra* palavra* wort* kata token* 词 詞",
    "analysis": "mb m mr mo mph morph* morf* segmentation parse 语素 語素",
    "gloss": "ge gl gls g gn gr gf gs gloss* glos* 注释 註釋",
    "pos": "ps pos p rx msa cat category class mc speechpart",
    "translation": "ft* fe fn f fr fg tf tn te tl free transl* trad* traduc* terjemah* übersetzung ubersetzung "
    "перевод 翻译 翻譯 eng english spanish espanol french portuguese indonesian",
    "id": "ref id segnum nr number",
    "english": "en eng english ge fe fte ft",
    "note": "note* nt nq ng cm cmt com comm comment* coment* nota* remark* 備註",
    "literal": "lit literal*",
    "other": "np dt date gest* hand* gaze title source lemma* lex type hn graid refind isnref ph phon phone phones "
    "phoneme* syl* media sound wav",
}
# The commonest small words of the languages that texts are mostly translated into.
_SMALL_WORDS = frozenset((
    "the", "and", "of", "to", "is", "was", "that", "he", "she", "they", "it", "you", "with", "his", "her", "this",
    "there", "were", "have", "what", "el", "los", "las", "que", "y", "del", "una", "por", "con", "les", "des", "est",
    "et", "une", "il", "dans", "pas", "não", "uma", "com", "der", "und", "das", "ist", "nicht", "yang", "dan", "itu",
    "tidak", "dengan", "и", "не", "что", "он", "в",
))  # fmt: skip
_NAME_WORD = regex.compile(r"\p{Lu}?\p{Ll}+|\p{L}+")
_NOT_A_LETTER = regex.compile(r"[^\p{L}]+")
_SAMPLE = 1500


class Profile:
    def __init__(self, tier: Tier) -> None:
        self.tier = tier
        self.values = [each.value for each in tier.annotations if each.value and not is_pause(each.value)][:_SAMPLE]
        self.tokens = [token for value in self.values for token in value.split()]

    def hints(self, kind: str) -> bool:
        """Whether the tier's name, or else its type, is a usual one for that kind of thing."""
        return kind in self._hinted

    @cached_property
    def _hinted(self) -> set[str]:
        by_name = _kinds_named(self.tier.name)
        kinds = by_name if by_name - {"english"} else by_name | _kinds_named(self.tier.type_name)
        return kinds | {"other"} if kinds & {"note", "literal"} else kinds

    @property
    def is_aside(self) -> bool:
        """Whether it is named as something other than speech."""
        return self.hints("other") or (self.hints("translation") and not self.hints("sentence"))

    @cached_property
    def is_text(self) -> bool:
        """Not empty, and not references, numbers or dates."""
        numbered = _share(
            self.values, lambda value: bool(re.search(r"\d\d|^\d+$|[._-]\d+$", value)) and len(value.split()) < 3
        )
        return _share(self.values, lambda value: bool(letters(value))) > 0.3 and numbered < 0.8

    @cached_property
    def is_words(self) -> bool:
        return self.is_text and _share(self.values, lambda value: len(value.split()) == 1) > 0.8

    @cached_property
    def is_sounds(self) -> bool:
        """Whether it cuts words into single sounds, as forced alignment does."""
        return _share(self.values, lambda value: len(letters(value)) <= 1) > 0.7

    @cached_property
    def is_labelled(self) -> bool:
        """Whether many of its tokens have a grammatical label, such as PST or 3sg."""
        return _share(self.tokens, has_any_label) > 0.1

    @cached_property
    def is_closed_list(self) -> bool:
        """Whether it repeats a few values, as a tier of gesture phases or of speakers' names does."""
        return len(set(self.values)) * 3 < len(self.values)

    @cached_property
    def signed(self) -> float:
        return _share(self.tokens, lambda token: bool(sign_count(token)))

    @cached_property
    def is_in_wider_language(self) -> bool:
        return _share(self.tokens, lambda token: token.lower().strip(".,") in _SMALL_WORDS) > 0.12

    @cached_property
    def variety(self) -> float:
        """The share of its tokens that differ."""
        return len(set(self.tokens)) / (len(self.tokens) or 1)

    def shares_words_with(self, other: "Profile") -> bool:
        """Whether the two are in one language."""
        known = set(map(letters, other.tokens)) - {""}
        return _share(self.tokens, lambda token: letters(token) in known) > 0.2


def agreement(sentences: Iterable[Annotation], one: Tier, other: Tier) -> float:
    """From 0 to 1: how far two tiers spell the same thing, in the sentences that have both."""
    shares = []
    for sentence in sentences:
        first, second = letters(sentence.text_on(one))[:500], letters(sentence.text_on(other))[:500]
        if first and second and not is_pause(sentence.text_on(one)):
            shares.append((Indel.normalized_similarity(first, second), len(first)))
            if len(shares) == 60:
                break
    return sum(share * size for share, size in shares) / (sum(size for _share, size in shares) or 1)


def letters(text: str) -> str:
    return _NOT_A_LETTER.sub("", search_key(text))


def is_pause(value: str) -> bool:
    """DoReCo writes `<p:>`, and `****` for what is not glossed. SayMore writes `%ignore%` for what is not speech."""
    return value in ("<p:>", "<p>", "%ignore%", "%junk%") or not value.strip("*")


def _kinds_named(name: str) -> set[str]:
    words = [search_key(word) for word in _NAME_WORD.findall(name)]
    return {
        kind
        for kind, usual in _HINTS.items()
        for hint in usual.split()
        if any(word.startswith(hint[:-1]) if hint.endswith("*") else word == hint for word in words)
    }


def _share(values: list[str], test: Callable[[str], bool]) -> float:
    return sum(map(test, values)) / len(values) if values else 0
