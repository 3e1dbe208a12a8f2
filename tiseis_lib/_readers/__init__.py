"""A folder for each data command: from columns, through a fit, to a table of results.

In each, ``read`` has the public function and its report. The modules here are shared.
"""
