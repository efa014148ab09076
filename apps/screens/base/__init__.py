"""What the groups of screens share: base classes, form fields, links and paging.

Import nothing here: `screens/site.py` is loaded before the models.
"""
