"""The linguistics. Nothing here imports Django or knows a language by name."""
