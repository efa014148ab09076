"""The subprocess's entry point. It takes one piece of work from the parent, and sends back progress and a result."""

import pickle
import resource
import sys
import traceback
from multiprocessing.connection import Connection

from apps.looseleaf.refusal import Refused


def main(parent: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash leaves no copy of the file behind
    request = parent.recv_bytes()
    try:
        work = pickle.loads(request)
        del request
        parent.send(("done", work(progress=lambda done, total: parent.send(("progress", (done, total))))))
    except Refused as refusal:
        parent.send(("refused", str(refusal)))
    except MemoryError:
        parent.send(("refused", "Reading the file took more memory than this machine has free."))
    except Exception:
        parent.send(("fault", traceback.format_exc()))


if __name__ == "__main__":
    main(Connection(int(sys.argv[1])))
