"""The screens that search tariffs and compare two of them."""
