"""Answers in the forms that people and programs read: text, JSON, HTML and graphs."""
