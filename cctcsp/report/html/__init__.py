"""Web pages in one file, and the same content as fragments for notebooks.

All content is in the markup. The script only adds a filter, a zoom and arrow keys.
"""
