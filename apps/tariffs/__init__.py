"""The record: tariffs, their sheets and revisions, and the edition on any date."""
