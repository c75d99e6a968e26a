"""One loop for three uses: cases → property → shrink → finding."""
