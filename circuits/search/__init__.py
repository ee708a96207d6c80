"""The search for a gate order that keeps a code's distance. Importing this loads numba.

The search finds an order's lightest logical errors, pools them, and anneals to an order in which the fewest can happen.
It uses any translations and halves that the code has, and looks for them in bare matrices.

- Left-right (arXiv:2603.05481): X checks meet one half of the qubits and then the other. Z checks follow, into the next
  round. Tried: always.
- Sandwich: X and Z checks interleave, on opposite halves. Tried: if overlapping checks share one qubit of each half.
- In turn: Z checks, then X checks. Tried: if distance is still lost, and under schedule words.
- Free: Any valid layers, in the least depth or one more. Tried: if distance is still lost, up to 150 gates that no
  translation relates.

The best of each kind and the colouring are then compared by distance in the worse basis and in the other, by the
probability of their lightest logical errors where those can be listed, and by depth.

Past a distance of about 10, or a few hundred qubits, the search cannot prove what it finds, and compares upper bounds.
Beyond 10,000 qubits there is no search, and a warning says so. For `bb90`, `bb108` and the gross code, `search` gives
stored results of efforts 5, 5 and 10, whose distances are 9, 10 and 11 where IBM's schedule has 8, 8 and 10.
"""

from ._search import order_interval, search_order

__all__ = ["order_interval", "search_order"]
