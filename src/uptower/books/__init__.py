"""The books: any figure for any period and set of turbines, with its coverage. Whatever shows one takes it from here.

A period's figure is the sum of its days. So whatever crosses its edge is cut there, and it knows nothing of later days.
"""
