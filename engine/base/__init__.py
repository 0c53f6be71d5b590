"""What every layer uses: errors, limits, array types and the way to compile a kernel."""
