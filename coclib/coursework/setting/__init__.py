"""Setting: from a class list and some exercises to a folder with each student's own problems."""
