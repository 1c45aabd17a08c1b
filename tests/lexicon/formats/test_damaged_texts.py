from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.formats.records import FormatError
from tests.lexicon.formats.latex.test_latex_reader import EXAMPLES
from tests.lexicon.formats.plain_text.test_typed_lines import TYPED
from tests.lexicon.formats.timed.test_timed_lines import ASS, SENTENCES, SRT, VTT, textgrid
from tests.text_files import read

WHOLE = {
    "typed": list(TYPED.values()),
    "latex": list(EXAMPLES.values()),
    "textgrid": [textgrid(a=SENTENCES), textgrid(short=True, a=SENTENCES)],
    "subtitles": [SRT, VTT, ASS],
    "elan-tab": ["tx\tA\t0.0\t1.8\tnalu temiko\ntx\tA\t2.0\t3.8\tbokiru temina\n"],
}


@pytest.mark.parametrize("format", WHOLE)
@given(data=st.data())
def test_a_damaged_text_is_read_or_refused_with_a_message(format, data):
    whole = data.draw(st.sampled_from(WHOLE[format]))
    start = data.draw(st.integers(0, len(whole)))
    damaged = (
        whole[:start]
        + data.draw(st.text('\\{}$"-=<>\n\t 1a(', max_size=3))
        + whole[start + data.draw(st.integers(0, 30)) :]
    )
    with suppress(FormatError):
        assert all(each.tokens for text in read(damaged, format=format)[1] for each in text.sentences)
