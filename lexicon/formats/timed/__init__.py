"""Lines with times: Praat's TextGrid, subtitles and ELAN's tab-delimited export. Each is read as ELAN's tiers."""
