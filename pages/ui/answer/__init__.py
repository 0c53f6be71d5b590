"""The answer: headline, chart, Compare and Share."""
