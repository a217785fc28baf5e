"""From the parts' values and a structure's table to reliability and the other measures."""
