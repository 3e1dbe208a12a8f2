"""Computations for the chapters that go beyond the papers."""
