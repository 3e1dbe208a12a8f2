"""From a file to named columns with units, and from a table to a file.

``files``, ``workbook`` and ``las`` turn a file into rows of text, ``scan`` finds the
header among them, and ``body`` the data. ``columns`` gives those as text, and ``table``
as numbers. Nothing here knows of a fit.
"""
