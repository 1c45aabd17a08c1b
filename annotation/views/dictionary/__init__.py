"""The dictionary as pages: an entry, its senses, merging, and what gold uses that the dictionary lacks."""
