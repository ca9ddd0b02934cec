"""`python -m app` is the `elbowroom` command."""

import sys

from app.cli import main

sys.exit(main())
