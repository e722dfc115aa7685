"""From measurements to CSV, Markdown tables and plots."""
