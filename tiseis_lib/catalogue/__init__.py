"""The book's tables and figures: which there are, and what the papers call them.

``tiseis figure`` makes any of them again, by running its chapter as far as that.
"""

from ._index import Item, items, paper_of, paper_order, title_of
from ._run import defaults

__all__ = ["Item", "defaults", "items", "paper_of", "paper_order", "title_of"]
