"""Taiwanese tone sandhi: a mark for each syllable of a romanised text."""

from annotation.engines.tone_sandhi.analyzer import SandhiAnalyzer
from annotation.engines.tone_sandhi.display import SyllableRow, legend, spoken_text, syllable_rows

ENGINE = SandhiAnalyzer

__all__ = ["ENGINE", "SandhiAnalyzer", "SyllableRow", "legend", "spoken_text", "syllable_rows"]
