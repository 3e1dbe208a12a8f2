"""``tiseis moveout``: a layered model."""
