"""Numbered examples in gb4e and ExPex."""
