"""``loopkit course``: students, the versions that they hand in, and their marks.

See the book's page "For instructors", and docs/course.md in the repository.
"""

import atexit
import gc
import sys

# jsonschema, and so nbformat, loads this wherever it is installed, and it spends seconds building
# parsers of web addresses. No schema of a notebook or of nbgrader asks for them.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
# nbgrader's libraries make many objects, which last to the end. So look for garbage less
# often, and not at all on the way out.
gc.set_threshold(50_000)
atexit.register(gc.freeze)
