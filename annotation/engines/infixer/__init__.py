"""Infixes, reduplication and stacked affixes, after Butler's Infixer (2016)."""

from annotation.engines.infixer.engine import Infixer

ENGINE = Infixer
