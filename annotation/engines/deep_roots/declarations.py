"""The settings and tables that a pack gives this engine."""

from annotation.engines.grammar import Column, GrammarError, Pack, Setting, TableSpec
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop
from lexicon.spelling import fold, graphemes

COPY_PATTERNS = ("C", "CV", "CC")

SETTINGS = (
    Setting(
        "vowels",
        "a e i o u",
        gettext_noop("The vowels, with spaces between them. List a diphthong too if it drops as a whole: “ow”."),
    ),
    Setting(
        "kept_vowels",
        2,
        gettext_noop("How many vowels a suffixed word keeps, counted from its end. With 2, hetur-ani is htrani."),
        minimum=1,
        maximum=20,
    ),
    Setting(
        "glides",
        "",
        gettext_noop(
            "Glides that may be written between a root's vowel and a suffix, each after the vowel that calls for it. "
            "With “iy uw”, chungi-an is chngiyan and cebu-an is cbuwan."
        ),
    ),
    Setting(
        "vowel_harmony",
        False,
        gettext_noop("Whether a prefix may repeat the vowel that begins the root, as in so-osa."),
    ),
    Setting(
        "linking_vowels",
        "",
        gettext_noop("Vowels that may be written at the end of any prefix, such as the e of Truku me-uyas."),
    ),
    Setting(
        "copy_patterns",
        "",
        gettext_noop(
            "The kinds of reduplication, with spaces between them: C copies the first consonant (s-seediq), "
            "CV that and the root's opening vowel (le-eluw), CC the first two consonants (kr-kere)."
        ),
    ),
    Setting(
        "prefix_model",
        "bigram",
        gettext_noop("Whether a prefix's probability depends on the prefix before it (bigram) or not (unigram)."),
        choices=("bigram", "unigram"),
    ),
    Setting(
        "lidstone",
        3.0,
        gettext_noop("λ, which is added to the count of every prefix. A higher value trusts the gold counts less."),
        maximum=1000,
    ),
    Setting(
        "back_off",
        0.7,
        gettext_noop("α: a pair of prefixes that the gold lacks gets this share of the second one's probability."),
        maximum=1,
    ),
)

AFFIX_CHAINS = TableSpec(
    "affix_chains",
    gettext_noop("Affix chains"),
    (
        Column("affixes", gettext_noop("The affixes in order, with spaces between them: “an un”"), required=True),
        Column("type", gettext_noop("Where they attach"), required=True, choices=("infix", "suffix")),
    ),
    key=("affixes", "type"),
    help=gettext_noop("Suffixes or infixes that can follow one another. Prefixes combine freely and need no row."),
)
ENDINGS = TableSpec(
    "endings",
    gettext_noop("Changes at the end of a root"),
    (
        Column("root_end", gettext_noop("The last vowel, the final consonant or both: “c”"), required=True),
        Column("deep_end", gettext_noop("What stands there before a suffix: “t”. Empty if it is lost")),
        Column("example", gettext_noop("A word that shows the change")),
    ),
    key=("root_end", "deep_end"),
    help=gettext_noop("Changes to try on any root before a suffix, besides those that the dictionary shows."),
)
FUSIONS = TableSpec(
    "fusions",
    gettext_noop("Prefixes that replace a consonant"),
    (
        Column("prefix", gettext_noop("The prefix: “m”"), required=True),
        Column("consonant", gettext_noop("The first consonant of the root, which is lost: “p”"), required=True),
        Column("example", gettext_noop("A word that shows the loss")),
    ),
    key=("prefix", "consonant"),
    help=gettext_noop("With a row for m and p, m-patis is written matis."),
)
DEEP_ROOTS = TableSpec(
    "deep_roots",
    gettext_noop("Deep roots set by an expert"),
    (
        Column("root", gettext_noop("The root as the dictionary writes it: “adis”"), required=True),
        Column("deep_root", gettext_noop("Its form before a suffix, with all its vowels: “ades”"), required=True),
    ),
    key=("root",),
    help=gettext_noop("A row here takes the place of the deep root that was induced from the dictionary and the gold."),
)
TABLES = (AFFIX_CHAINS, ENDINGS, FUSIONS, DEEP_ROOTS)


def words_of(pack: Pack, setting: str) -> list[str]:
    return fold(pack.text(setting)).replace(",", " ").split()


def check(pack: Pack) -> None:
    vowels = words_of(pack, "vowels")
    if not vowels or any(len(graphemes(vowel)) > 2 for vowel in vowels):
        raise GrammarError(_("The setting vowels takes vowels with spaces between them, such as “a e i o u”."))
    for pair in words_of(pack, "glides"):
        vowel, *glide = graphemes(pair)
        if vowel not in vowels or len(glide) != 1 or glide[0] in vowels:
            message = _("In the setting glides, “%(given)s” is not a vowel and a glide, such as “iy”.")
            raise GrammarError(message % {"given": pair})
    for setting, allowed in (("linking_vowels", vowels), ("copy_patterns", COPY_PATTERNS)):
        if unknown := set(words_of(pack, setting)) - {fold(each) for each in allowed}:
            message = _("The setting %(name)s cannot be “%(given)s”. It takes: %(allowed)s.")
            raise GrammarError(message % {"name": setting, "given": min(unknown), "allowed": ", ".join(allowed)})
