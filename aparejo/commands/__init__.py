"""The commands, and what they share. Each imports what it needs only when it runs, so that start-up stays fast."""
