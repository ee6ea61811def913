"""The `cnfkit` program."""

import os
import sys


def main() -> None:
    # cnfkit does little linear algebra, and OpenBLAS would start a thread for each core on import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from cnfkit.cli.main import run
    except KeyboardInterrupt:
        sys.exit(130)
    run()


if __name__ == "__main__":
    main()
