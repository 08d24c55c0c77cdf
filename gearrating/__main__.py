import sys

from gearrating.cli import main

sys.exit(main())
