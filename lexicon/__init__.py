"""What the dictionary says: entries, their spelling, the notation of analyses, and files."""
