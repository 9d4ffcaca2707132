"""The impedances through an earth. Start at `reflection`.

The kernels are those of `_fields.earth`. They are summed between the nodes of `pieces`, which are
as long as the wire's height allows. `close` mends the sum for wire that is lower still.
"""
