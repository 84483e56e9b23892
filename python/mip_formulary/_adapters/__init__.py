"""Adds blocks to models, in bulk.

    ports ─ Host ─▶ arrays ─ the crate ─▶ columns and rows ─ Host ─▶ model

A `Host` knows one library: where blocks go, how to read an expression, and how to add variables
and rows. It does no arithmetic. `block.add` leads it through those steps.
"""
