"""What every layer needs: input checks, constants, quadrature and text."""
