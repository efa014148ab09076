"""The web pages, in one package for each group of screens. They are built on Django's admin site."""
