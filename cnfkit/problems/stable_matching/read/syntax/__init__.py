"""JSON, YAML and Python as plain data: dictionaries that know their lines, lists, text and None.

Numbers stay text, since most of them are names.
"""
