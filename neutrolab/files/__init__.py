"""Readers for tables and for Open-PSA fault trees."""
