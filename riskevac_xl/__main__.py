"""`python -m riskevac_xl` is the `riskevac` command."""

from .apps.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
