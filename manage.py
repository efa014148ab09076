#!/usr/bin/env python
from tariffsite.cli import main

if __name__ == "__main__":
    main()
