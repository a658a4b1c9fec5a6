"""`python -m uavcov` is the `uavcov` command."""

from .cli import main

if __name__ == "__main__":
    main()
