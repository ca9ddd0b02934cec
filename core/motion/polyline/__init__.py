"""Moving the tool along a list of poses: follow them exactly, smooth the joints within a tolerance, then time that."""
