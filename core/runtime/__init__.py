"""Deadlines, worker processes, compiled code, and the guard around users' functions."""
