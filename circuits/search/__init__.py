"""The search for a gate order that keeps a code's distance. Importing this loads numba.

docs/gate_orders.md describes the method.
"""

from ._search import order_interval, search_order

__all__ = ["order_interval", "search_order"]
