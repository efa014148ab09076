"""Coverage-guided fuzzing of the readers and of sheet text. Only `__main__` needs atheris."""
