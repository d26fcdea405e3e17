"""The symbols that both editions use. Equations are in kgf and cm."""
