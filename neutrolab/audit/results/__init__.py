"""What a chapter writes for people to use: tables to quote, as CSV and LaTeX."""
