"""The screens for auditors: the event log, timelines and file exports."""
