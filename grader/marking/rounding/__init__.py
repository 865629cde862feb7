"""What rounding on the way can make of a value."""
