import csv
import io
import random
import re
from fnmatch import fnmatchcase

import pytest
from django.urls import reverse

from annotation.texts import patterns, prose
from annotation.texts.concordance import occurrences
from annotation.texts.search import Search, tokens_in_order
from annotation.transfer.lexicons import create_lexicon
from lexicon.messages import UserError
from lexicon.text_models import Sentence
from morphapp.planner import tune_sqlite
from tests.cast import client_of, fresh
from tests.text_cast import load_text, text_of

STORY = r"""\t Sa tumo kari.
\m sa tu-mo kari .
\g PFV RL-see dog .
\l He saw the dog.

\t Kari sa, tuve.
\m kari sa , tu-ve .
\g dog PFV , RL-go .
\l The dog has gone.

\t Nave sa.
\m na-ve sa .
\g IRR-go PFV .
\l =He will have gone.

\t Tumo sa naba
\m tu-mo sa na-ba
\g RL-see rl IRR-[x]?
\l He sees it.
"""


@pytest.fixture
def corpus(owner):
    lexicon = create_lexicon("Corpus", "generic", owner)
    load_text(lexicon, STORY)
    return fresh(lexicon)


def lines(lexicon, search, order=""):
    found = occurrences(tokens_in_order(search.hits(lexicon, order)), search.length)
    return [f"{each.before}[{each.form}]{each.after}" for each in found]


def test_a_pattern_matches_neighbouring_words_by_spelling_analysis_or_glosses(corpus):
    for pattern, found in {
        "PFV RL-*": ["[Sa tumo] kari.", "Kari [sa, tuve]."],
        "KARI *": ["[Kari sa], tuve."],
        "*-ve": ["Kari sa, [tuve].", "[Nave] sa."],
        "* * dog": ["[Sa tumo kari]."],
        "tu* * na*": ["[Tumo sa naba]"],
        "rl": ["Tumo [sa] naba"],
        "RL": [],
        "-sa": [],
        "PFV tumo sa": [],
        "*[x]?": ["Tumo sa [naba]"],
        "s?": [],
        "s_ %": [],
    }.items():
        assert lines(corpus, Search("pattern", pattern)) == found, pattern


@pytest.mark.slow
@pytest.mark.parametrize("few", [0, 500])
def test_a_pattern_finds_what_reading_the_text_finds(owner, monkeypatch, few):
    monkeypatch.setattr(patterns, "BATCH", few)
    chance, lexicon = random.Random(1), create_lexicon("Random", "generic", owner)
    words = [("kata", "ka-ta", "A-eat"), ("kata", "kat-a", "run-B"), ("ta", "ta", "eat"), ("mika", "mi-ka", "go-A")]
    text = [chance.choices(words, [5, 1, 8, 2], k=chance.randint(1, 6)) for _ in range(25)]
    records = (zip("tmg", zip(*each, strict=True), strict=True) for each in text)
    load_text(lexicon, "\n".join("".join(f"\\{mark} {' '.join(line)}\n" for mark, line in each) for each in records))
    for _ in range(25):
        terms = chance.choices(["*", "kata", "*ta", "A-*", "*-B", "eat", "*a-*", "*A*"], k=chance.randint(1, 3))
        expected = [
            (number, at)
            for number, sentence in enumerate(text, 1)
            for at in range(len(sentence) - len(terms) + 1)
            if all(
                fnmatchcase(spelling, term.lower()) or fnmatchcase(analysis, term) or fnmatchcase(glosses, term)
                for term, (spelling, analysis, glosses) in zip(terms, sentence[at:], strict=False)
            )
        ]
        found = Search("pattern", " ".join(terms)).tokens(lexicon).values_list("sentence__number", "position")
        assert list(found) == expected, terms


def test_a_pattern_past_the_limits_is_refused(corpus, owner):
    for pattern in ("a b c d e f g", "*a*a*a*a*"):
        with pytest.raises(UserError, match=r"\d"):
            Search("pattern", pattern).tokens(corpus)
    page = client_of(owner).get(reverse("concordance", args=[corpus.pk]), {"kind": "pattern", "q": "a b c d e f g"})
    assert "from 1 to 6 words" in page.text


def test_hits_are_filtered_and_sorted(corpus):
    first = text_of(corpus)
    first.sentences.filter(number=2).update(speaker="Ana")
    load_text(corpus, "Sa mo.", name="other.txt")
    assert len(lines(corpus, Search("word", "sa"))) == 5
    assert lines(corpus, Search("word", "sa", text=text_of(corpus).pk)) == ["[Sa] mo."]
    assert lines(corpus, Search("word", "sa", speaker="ana")) == ["Kari [sa], tuve."]
    Sentence.objects.get(text=first, number=3).tokens.filter(form="sa").update(pos="aux")
    assert lines(corpus, Search("word", "sa", pos="AUX")) == ["Nave [sa]."]
    search = Search("word", "sa", text=first.pk)
    assert lines(corpus, search, "before") == ["Kari [sa], tuve.", "Nave [sa].", "Tumo [sa] naba", "[Sa] tumo kari."]
    assert lines(corpus, search, "after") == ["Tumo [sa] naba", "[Sa] tumo kari.", "Kari [sa], tuve.", "Nave [sa]."]


def test_translations_and_notes_are_searched_in_any_case_and_script(corpus):
    first, second, *_ = text_of(corpus).sentences.order_by("number")
    first.translations.append(["ru", 'Собаку он "видел" 看見'])
    first.lines = {"note": "Said twice", "literal": "a loan"}
    first.save()
    second.tokens.filter(form="tuve").update(lines={"note:nq": "A LOAN?"})
    for kind, query, found in (
        ("translation", "THE DOG", ["[Sa] tumo kari.", "[Kari] sa, tuve."]),
        ("translation", "dog has", ["[Kari] sa, tuve."]),
        ("translation", 'собаку он "видел"', ["[Sa] tumo kari."]),
        ("translation", "看", ["[Sa] tumo kari."]),
        ("translation", "ru", []),
        ("note", "twice", ["[Sa] tumo kari."]),
        ("note", "loan", ["Kari sa, [tuve]."]),
        ("note", "note", []),
    ):
        assert lines(corpus, Search(kind, query)) == found, query


@pytest.mark.sqlite
@pytest.mark.parametrize("field", ["translations", "lines"])
def test_a_search_in_translations_or_notes_reads_no_sentence_but_from_its_index(corpus, field):
    tune_sqlite()
    assert "lexicon_sentence USING COVERING INDEX" in prose._likely(prose._sentences(corpus), field, "dog").explain()


def test_hits_are_downloaded_and_copied_as_examples(corpus, owner):
    client, query = client_of(owner), {"kind": "pattern", "q": "* PFV"}
    table = b"".join(client.get(reverse("concordance-table", args=[corpus.pk]), query).streaming_content)
    assert list(csv.reader(io.StringIO(table.decode("utf-8-sig"))))[1:] == [
        ["story", "2", "", "", "Kari sa", ", tuve.", "kari sa", "dog PFV", "The dog has gone."],
        ["story", "3", "", "", "Nave sa", ".", "na-ve sa", "IRR-go PFV", "'=He will have gone."],
    ]
    page = client.get(reverse("concordance-examples", args=[corpus.pk]), query).text
    assert re.findall(r"\((\d)\)\t(\w+)", page) == [("1", "Kari"), ("2", "Nave")]


def test_the_api_gives_one_result_for_each_place(corpus, owner):
    answer = client_of(owner).get(reverse("api-concordance", args=[corpus.pk]), {"kind": "pattern", "q": "PFV RL-*"})
    found = [(each["before"], each["form"], each["after"]) for each in answer.json()["results"]]
    assert found == [("", "Sa tumo", " kari."), ("Kari ", "sa, tuve", ".")]
