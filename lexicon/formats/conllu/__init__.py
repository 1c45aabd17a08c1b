"""CoNLL-U, with analyses in the MISC column's `MSeg` and `MGloss`."""
