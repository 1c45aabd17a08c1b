"""The method of Lin et al. (2020) for Seediq: deep roots, sound rules and a model of prefix strings."""

from annotation.engines.deep_roots.engine import DeepRootEngine

ENGINE = DeepRootEngine
