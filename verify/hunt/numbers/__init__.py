"""Numbers that are not rational: exact where that can be, and else between bounds."""
