"""Independent oracles, and the results stored from them."""
