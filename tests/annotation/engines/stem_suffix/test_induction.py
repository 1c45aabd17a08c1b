from annotation.engines.base import Gold, Item, Suggestion
from annotation.engines.grammar import Edit
from annotation.engines.packs import check_pack
from annotation.engines.words.analyzer import WordAnalyzer


def suggested(pack, stems, words, gold=()):
    dictionary = [*stems, *map(Item, words.split())]
    analyzer = WordAnalyzer.train(pack, dictionary, gold)
    return analyzer, analyzer.suggestions(dictionary, gold)


def approved(pack, suggestions):
    edited = pack.edited(Edit(each.table, after=each.row) for each in suggestions)
    check_pack(edited)
    return edited


def test_a_compound_suffix_is_offered_with_its_count_and_examples(pack, stems):
    words = "kitablirining almilirining bashlirining ademlerge"
    _, suggestions = suggested(pack, stems, words)
    assert suggestions == [Suggestion("compound_suffixes", {"suffixes": "lar-i-ning"}, 3, tuple(words.split()[:3]))]
    assert suggested(approved(pack, suggestions), stems, words)[1] == []


def test_approving_a_compound_allows_an_order_that_the_grammar_lacks(pack, stems):
    words = "mekteplerningdek ademlerningdek a'ililerningdek"
    before, suggestions = suggested(pack, stems, words)
    assert {"suffixes": "ler-ning-dek"} in [each.row for each in suggestions]
    after, _ = suggested(approved(pack, suggestions), stems, words)
    assert before.paper(Item("qelemlerningdek"))[0].analysis != "qelem-ler-ning-dek"
    assert after.paper(Item("qelemlerningdek"))[0].analysis == "qelem-ler-ning-dek"
    assert after.propose(Item("qelemlerningdek"))[0].analysis == "qelem-ler-ning-dek"


def test_a_gold_word_counts_as_it_was_decided(pack, stems):
    words = "kitablirining almilirining bashlirining"
    assert suggested(pack, stems, words, [Gold(Item("bashlirining"), "bashliri-ning")])[1] == []


def test_a_new_stem_is_offered_in_its_words_script_and_then_used(pack, stems):
    words = "رامكا رامكىغا رامكىلار رامكىسى"
    _, suggestions = suggested(pack, stems, words)
    assert [(each.table, each.row["stem"], each.row["pos"], each.count) for each in suggestions] == [
        ("stems", "رامكا", "N", 4)
    ]
    after, remaining = suggested(approved(pack, suggestions), stems, words)
    assert after.paper(Item("ramkini"))[0].analysis == "ramka-ni"
    assert remaining == []
