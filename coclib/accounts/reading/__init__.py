"""From files as people have them to Statements: grids, then rows, then one figure per item."""
