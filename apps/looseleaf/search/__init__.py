"""The parts of search that need no database: tokenizing text and queries, and marking the matches."""
