# Its presence has operators.py compiled.
