import sys

# These fork, limit memory and read /proc.
collect_ignore = [] if sys.platform == "linux" else ["test_host.py", "test_memory.py"]
