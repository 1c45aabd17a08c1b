from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engines.automaton.machine import EPSILON, Arc, Automaton
from annotation.engines.grammar import GrammarError

STATES = st.sampled_from("01234")
ARCS = st.lists(st.builds(Arc, STATES, st.sampled_from(["a", "b", EPSILON]), STATES), min_size=3, max_size=14)
AUTOMATA = st.builds(Automaton, ARCS.map(tuple), st.just(frozenset("0")), st.frozensets(STATES, min_size=1))


def has_path(automaton, labels):
    """A search through the arcs that shares no code with the subset construction."""
    waiting, seen = [(state, 0) for state in automaton.starts], set()
    while waiting:
        state, read = place = waiting.pop()
        if place not in seen:
            seen.add(place)
            for arc in automaton.arcs:
                if arc.source == state and arc.label in (EPSILON, *labels[read : read + 1]):
                    waiting.append((arc.target, read + (arc.label != EPSILON)))
    return any((state, len(labels)) in seen for state in automaton.finals)


@given(AUTOMATA)
def test_the_deterministic_automaton_accepts_just_what_the_original_does(automaton):
    backward = automaton.reversed().deterministic()
    assert EPSILON not in {arc.label for arc in backward.arcs}
    assert len({(arc.source, arc.label) for arc in backward.arcs}) == len(backward.arcs)
    for labels in (labels for length in range(6) for labels in product("ab", repeat=length)):
        assert backward.accepts(labels[::-1]) == has_path(automaton, labels)


@pytest.fixture(scope="module")
def sequences(engine):
    return list(engine.network.sequences("MONOSYLLABLE", 4))


@pytest.mark.slow
@given(st.data())
def test_the_packs_automaton_reads_from_the_right_as_it_does_from_the_left(engine, sequences, data):
    network = engine.network
    alphabet = sorted({arc.label for arc in network.forward.arcs} - {EPSILON})
    accepted = data.draw(st.sampled_from(sequences))
    at = data.draw(st.integers(0, len(accepted) - 1))
    assert network.accepts(accepted)
    for label, replaced in product(data.draw(st.sets(st.sampled_from(alphabet), min_size=3, max_size=3)), (0, 1)):
        changed = (*accepted[:at], label, *accepted[at + replaced :])
        assert network.accepts(changed) == has_path(network.forward, changed)


def test_an_automaton_whose_subsets_explode_is_refused():
    arcs = [Arc("0", "a", "0"), Arc("0", "b", "0"), Arc("0", "a", "1")]
    arcs += [Arc(str(state), label, str(state + 1)) for state in range(1, 30) for label in "ab"]
    with pytest.raises(GrammarError, match="too tangled"):
        Automaton(tuple(arcs), frozenset("0"), frozenset({"30"})).deterministic()
