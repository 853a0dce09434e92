"""Marks: from each student's sheets to marks, a gradebook and feedback."""
