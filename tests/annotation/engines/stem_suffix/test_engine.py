import json

import pytest

from annotation.engines.analyzers import example_records, item_of
from annotation.engines.base import Gold, Item
from annotation.engines.grammar import Edit, GrammarError
from annotation.engines.packs import check_pack, read_pack
from annotation.engines.stem_suffix import ENGINE
from annotation.engines.words.analyzer import WordAnalyzer


def gold(*rows):
    return [Gold(Item(word), *rest) for word, *rest in map(str.split, rows)]


def first(analyzer, word):
    return analyzer.propose(Item(word))[0]


def test_the_packs_examples_are_analysed_from_its_stems(pack):
    records = example_records(pack)
    analyzer = WordAnalyzer.train(pack, [item_of(record) for record in records], [])
    assert {each.text: analyzer.propose(item_of(each))[0].analysis for each in records} == {
        each.text: each.analysis for each in records
    }
    assert all("?" not in first(analyzer, each.text).morph_gloss for each in records)


def test_gold_adds_stems_and_suffixes_to_the_papers_lists(pack, stems):
    trained = WordAnalyzer.train(pack, stems, gold("ramka ramka", "kitabperwer kitab-perwer"))
    assert trained.paper(Item("ramkisi"))[0].analysis == "ramka-si"
    assert trained.paper(Item("mektepperwer"))[0].analysis == "mektep-perwer"


def test_gold_with_no_root_has_its_stem_first(pack):
    trained = WordAnalyzer.train(pack, [], gold("ötken öt-ken"))
    assert trained.paper(Item("ötti"))[0].analysis == "öt-ti"


def test_corrections_teach_the_lexicons_own_conventions(pack, stems, analyzer):
    nouns = ["kitab", "bash", "oghul", "almas", "atam", "tonush", "at", "ish"]
    trained = WordAnalyzer.train(pack, stems, gold(*(f"{noun}chi {noun}-chi {noun}" for noun in nouns)))
    assert first(analyzer, "qelemchi").analysis == "qelemchi"
    assert first(trained, "qelemchi").analysis == "qelem-chi"


def test_a_restored_model_gives_the_same_answers(pack, stems):
    dictionary = [*stems, Item("ramka"), Item("ramkini"), Item("köl", gloss="lake")]
    trained = WordAnalyzer.train(pack, dictionary, gold("adimi adem-i adem person-POSS", "wasitisi waste-si waste"))
    restored = WordAnalyzer.restore(pack, json.loads(json.dumps(trained.state())))
    for word in map(Item, ["ramkisi", "wasitini", "كۆلگە", "mektipi"]):
        assert restored.propose(word) == trained.propose(word)
        assert restored.paper(word) == trained.paper(word)


def test_a_suffix_is_glossed_by_its_place_in_either_script(pack):
    trained = WordAnalyzer.train(pack, [Item("kel", pos="V", gloss="come"), Item("öy", pos="N", gloss="house")], [])
    assert first(trained, "kélisen").morph_gloss == "come-NPST-2SG"
    assert first(trained, "ئۆيىدە").morph_gloss == "house-3.POSS-LOC"
    assert first(trained, "kelmidi").morph_gloss == "come.NEG-PST.3"


def test_a_stem_has_the_gloss_of_the_homograph_that_takes_its_suffix(pack):
    trained = WordAnalyzer.train(pack, [Item("at", pos="N", gloss="horse"), Item("at", pos="V", gloss="to throw")], [])
    assert [first(trained, word).morph_gloss for word in ("atlar", "attuq")] == ["horse-PL", "throw-PST.1PL"]


def test_an_experts_gloss_replaces_the_packs(pack, stems):
    trained = WordAnalyzer.train(pack, stems, gold("ademler adem-ler adem man-PLUR"))
    assert first(trained, "ademlerge").morph_gloss == "man-PLUR-DAT"


def test_the_two_measures_are_counted_apart(analyzer):
    test = gold("mektipi mektep-i", "ademlerning adem-lerning", "kitabni kitabni", "ademdin adem-din")
    (table,) = analyzer.measures([], test)
    assert ("the paper's method", "all", 4, 75.0, 50.0) in table.rows
    assert ("with the ranker", "all", 4, 75.0, 50.0) in table.rows


def test_measures_with_no_test_hold_each_word_out(pack):
    decided = gold("ramkisi ramka-si", "yerliri yer-ler-i")
    (table,) = WordAnalyzer.train(pack, [], decided).measures(decided, [])
    assert {row[1:3] for row in table.rows} == {("all", 2), ("unknown", 2)}


def test_the_tables_show_what_the_gold_holds(pack, stems):
    trained = WordAnalyzer.train(pack, stems, gold("ramkilarni ramka-lar-ni"))
    rows = {table.name: table.rows for table in trained.tables()}
    assert ("lar", "PL", "3", 1, ("ramkilarni",)) in rows["suffixes"]
    assert rows["compound_suffixes"] == [("lar-ni", 1, ("ramkilarni",))]
    assert rows["weakened_stems"] == [("ramka", "ramki", 1, ("ramkilarni",))]
    assert rows["new_stems"] == [("ramka", 1, ("ramkilarni",))]


@pytest.mark.parametrize(
    ("table", "row", "named"),
    [
        ("affixes", {"form": "x", "type": "suffix", "after": "nasal"}, "nasal"),
        ("affixes", {"form": "x", "type": "suffix", "slot": "mood"}, "mood"),
        ("affixes", {"form": "x", "type": "suffix", "slot": "case plural"}, "case plural"),
        ("slots", {"slot": "x", "follows": "nuon"}, "nuon"),
        ("slots", {"slot": "x", "follows": "noun", "makes": "case"}, "case"),
        ("harmony", {"class": "x", "looks_at": "last vowel", "letters": "aou"}, "aou"),
        ("weakening", {"letter": "a", "becomes": "ə"}, "ə"),
        ("compound_suffixes", {"suffixes": "lar-zuz"}, "zuz"),
    ],
)
def test_a_faulty_row_is_named(pack, table, row, named):
    with pytest.raises(GrammarError, match=f"{table}.*“{named}”"):
        check_pack(pack.edited([Edit(table, after=row)]))


def test_kazakh_needs_only_a_pack(pack):
    vowels, voiced, voiceless = "а ә е ы і о ө", "б ғ г д л м н ң р з", "к қ п т с"
    tables = {
        "letters": [
            "letter|kind",
            *(f"{letter}|vowel" for letter in vowels.split()),
            *(f"{letter}|consonant" for letter in f"{voiced} {voiceless}".split()),
        ],
        "harmony": [
            "class|looks_at|letters",
            "back|last vowel|а ы о",
            "front|last vowel|ә е і ө",
            f"vowel|last letter|{vowels}",
            f"voiceless|last letter|{voiceless}",
        ],
        "weakening": ["letter|becomes", "п|б", "қ|ғ", "ы|"],
        "affixes": [
            "form|type|after",
            *("лар|suffix|back vowel", "тар|suffix|back voiceless", "тер|suffix|front voiceless"),
            *("ы|suffix|back", "і|suffix|front", "да|suffix|back"),
        ],
    }
    files = {f"{name}.tsv": "\n".join(rows).replace("|", "\t") for name, rows in tables.items()}
    weights = "\n".join(f'"{name}" = {weight}' for name, weight in pack.weights.items())
    kazakh = read_pack(
        "kazakh", files | {"language.toml": f'format = 1\nengines = ["stem_suffix"]\n[weights]\n{weights}'}
    )
    analyzer = WordAnalyzer.train(kazakh, [Item(stem, pos="N") for stem in ["мектеп", "бала", "орын", "тарақ"]], [])
    expected = {"мектебі": "мектеп-і", "балаларда": "бала-лар-да", "орны": "орын-ы", "тарағы": "тарақ-ы"}
    for method in (analyzer.paper, analyzer.propose):
        assert {word: method(Item(word))[0].analysis for word in expected} == expected
    assert "мектеп-тар" not in [answer.analysis for answer in analyzer.paper(Item("мектептар"))]


@pytest.mark.parametrize(
    ("word", "analysis", "news"),
    [
        ("kompyutérlar", "kompyutér-lar", [("a new stem", "kompyutér")]),
        ("ademzo", "adem-zo", [("a new suffix", "-zo")]),
        ("ademninglar", "adem-ning-lar", [("a new run of suffixes", "-ning-lar")]),
        ("odmi", "adem-i", [("an exception", "adem → odm")]),
        ("adimi", "adem-i", []),
    ],
)
def test_model_says_what_a_correction_taught(analyzer, word, analysis, news):
    decided = Gold(Item(word), analysis)
    assert analyzer.news(decided) == news
    assert analyzer.refit([decided]).news(decided) == []


def test_common_ending_in_the_gold_draws_no_cut_to_itself(analyzer):
    gold = [Gold(Item(f"{stem}i"), f"{stem}-i") for stem in ("kitab", "ish", "köl", "yol", "til", "gül", "dost")]
    for word in (Item("chaykowski"), Item("kélishi")):
        rules = [
            {
                each.analysis: sum(model.pack.weights.get(name, 0) * value for name, value in each.features.items())
                for each in model.engines[0].candidates(word)
            }
            for model in (analyzer, analyzer.refit(gold))
        ]
        assert rules[0] == rules[1]


def test_suffix_is_not_learned_as_a_stem_because_it_is_the_longest_morph(pack):
    engine = ENGINE.study(pack, []).fit([Gold(Item("ashidighanliqi"), "ash-idighan-liq-i", "idighan")])
    read = engine.segmenter.grammar.alphabet.read
    assert list(engine.segmenter.memory.stems) == [read("ash")]


def test_a_few_corrections_teach_that_one_kind_of_derivational_suffix_is_cut_off(pack):
    stems = [Item(stem, pos="V") for stem in ("yaz", "al", "kel", "bil", "qil")] + [Item("ish", pos="N")]
    decided = gold("almighan al-ma-ghan", "kelmigen kel-me-gen", "bilmidi bil-me-di", "qilmighan qil-ma-ghan")
    before, after = (WordAnalyzer.train(pack, stems, each) for each in (decided[:1], decided))
    assert first(before, "yazmighan").analysis == "yazma-ghan"
    assert first(after, "yazmighan").analysis == "yaz-ma-ghan"
    assert first(after, "ishchilar").analysis == "ishchi-lar"


def test_words_of_example_sentences_vouch_for_a_stem_in_the_stored_model_too(pack):
    def trained(example):
        return WordAnalyzer.train(pack, [Item("kitab", pos="N", example=example)], [])

    vouched = trained("Taksi, taksilar, taksidin we taksigha.")
    assert first(vouched, "taksini").analysis == "taksi-ni"
    assert first(vouched, "taksini").confidence > first(trained(""), "taksini").confidence + 0.1
    restored = WordAnalyzer.restore(pack, json.loads(json.dumps(vouched.state())))
    assert restored.propose(Item("taksini")) == vouched.propose(Item("taksini"))
