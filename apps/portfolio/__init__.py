"""All tariffs as one body: the desk, search, rates, notices, and changes across states."""
