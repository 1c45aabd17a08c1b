"""Finite-state morphotactics, after Singha, Singha and Purkayastha (2013)."""

from annotation.engines.automaton.engine import Morphotactics

ENGINE = Morphotactics
