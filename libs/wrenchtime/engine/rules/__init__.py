"""One module for each rule: its arrays, its effect on times and cost, and its explanation.

A rule's `tabulate` marks the tasks that use it, and the timing calls its routines for those tasks alone.
"""
