"""The topics: closed forms, exposure, windings and reception."""
