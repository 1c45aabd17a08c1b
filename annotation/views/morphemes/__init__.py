"""The inventory of morphemes, and changes to them."""
