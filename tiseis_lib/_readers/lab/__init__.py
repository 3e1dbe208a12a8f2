"""``tiseis lab``: speeds measured on cores."""
