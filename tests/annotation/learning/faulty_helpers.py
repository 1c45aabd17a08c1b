"""Tasks that stand in for a helper process's own. They have a module to themselves, which that process imports."""

import os
import time


def die(*arguments):
    os._exit(1)


def hang(*arguments):
    time.sleep(600)


def fail(*arguments):
    raise MemoryError
