"""The risk that a clock's WSC seats take with their contracts."""
