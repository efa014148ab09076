"""The plan of a service, as a plain value: its provisions, rate periods and assumptions."""
