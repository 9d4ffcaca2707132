"""What every layer needs: the error, safe writing, and a few turns of phrase."""
