"""Out-of-plane bending of concrete and reinforced masonry walls, and what restrains their tops."""
