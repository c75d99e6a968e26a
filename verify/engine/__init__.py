"""The one loop: cases → property → shrink → finding."""
