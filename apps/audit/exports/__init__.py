"""The writers of exported files: a whole tariff as a document, and tables as CSV or Excel."""
