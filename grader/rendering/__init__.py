"""Pages and spreadsheets."""
