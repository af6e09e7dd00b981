"""Journeys through the pages in a real browser. Each file named journey_*.py is one."""
