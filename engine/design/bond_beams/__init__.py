"""Where a storey's bond beams run, whether their rings close, and what each spans."""
