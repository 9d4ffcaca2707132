// Sphinx fetches each page that a search finds, to quote from it. A browser refuses that to a
// book opened from disk, so there the search lists the pages alone.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
