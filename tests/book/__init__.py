"""The chapters' helpers, the notebooks' rules, and the Sphinx extension."""
