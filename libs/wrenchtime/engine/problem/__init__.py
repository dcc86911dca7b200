"""A site in a situation, as numbered tasks, people and calendars."""
