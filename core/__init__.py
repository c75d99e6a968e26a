"""Instances, problems, exact numbers and file formats: what every other folder stands on."""
