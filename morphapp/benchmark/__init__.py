"""Measure speed as ratios within one run, on sites that are made for the purpose and then thrown away."""
