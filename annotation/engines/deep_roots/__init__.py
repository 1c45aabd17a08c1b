"""The method of Lin et al. (2020) for Seediq: deep roots, sound rules and a model of prefix strings.

Start at `parser.py`. It cuts a word every way (`cuts`), finds a root for each cut (`matching`, by the rules in `stems`,
or `root_search`), and divides the letters before the root (`prefixes`). `engine.py` learns and stores what these need.
"""

from annotation.engines.deep_roots.engine import DeepRootEngine

ENGINE = DeepRootEngine
