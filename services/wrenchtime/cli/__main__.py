import sys

from wrenchtime.cli.main import main

sys.exit(main())
