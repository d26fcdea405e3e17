"""Where the members and their bars lie as built. The quantities count these positions, and the sheets draw them."""
