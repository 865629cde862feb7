"""What a page says, apart from how HTML, PDF or a terminal shows it."""
