"""The symbols, section equations and wall data that the wall systems of NSR-10 share."""
