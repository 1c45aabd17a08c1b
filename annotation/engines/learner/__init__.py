"""Learn any language's words from gold alone."""

from annotation.engines.learner.engine import Learner

ENGINE = Learner
