import pytest

from lexicon.analysis import glosses_in, has_label, is_complete, renamed


def test_a_line_has_each_morphs_gloss_and_the_labels_in_it():
    assert glosses_in("go<PFV>-PST.3SG=Q") == ["go", "PFV", "PST.3SG", "Q", "PST", "3SG"]


@pytest.mark.parametrize(("line", "complete"), [("go-PL", True), ("who?", True), ("?-PL", False), ("", False)])
def test_a_line_with_an_unknown_gloss_is_not_complete(line, complete):
    assert is_complete(line) is complete


@pytest.mark.parametrize(
    ("line", "old", "new", "result"),
    [
        ("PL~dog-1.PL=1PL-PLUP", "PL", "P", "P~dog-1.P=1PL-PLUP"),
        ("go<PFV>-go.out", "go.out", "exit", "go<PFV>-exit"),
        ("boy[NOM.SG]-tree(SG)", "SG", "PL", "boy[NOM.PL]-tree(PL)"),
        ("a+b-aab", "a+b", "\\1", "\\1-aab"),
    ],
)
def test_only_whole_labels_are_renamed(line, old, new, result):
    assert renamed(line, old, new) == result


def test_a_label_is_found_inside_a_gloss_and_before_a_slash():
    assert renamed("go-3.SG.M-PFV/PST", "3.SG", "3SG") == "go-3SG.M-PFV/PST"
    assert has_label("go-PFV/PST", "PFV") and not has_label("go-IPFV", "PFV")
