"""Stems and suffixes under harmony, after Ablimit, Eli and Kawahara."""

from annotation.engines.stem_suffix.engine import StemSuffixEngine

ENGINE = StemSuffixEngine
