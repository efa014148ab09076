"""What each release stored and promised. Add to it, and never change what is here."""
