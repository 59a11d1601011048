"""What a file holds before its values are read: text, lists and blocks, each with its place."""

from collections.abc import Callable

from mpe_report.device.typed import Typed
from mpe_report.errors import Location
from mpe_report.reading.origin import Origin


class Items(list["Node"]):
    def __init__(self, at: Location) -> None:
        self.at = at


class Block(dict[Typed, "Node"]):
    # A table's row may state an EIRP of its own, to be held against the mode's once that is known.
    check_eirp: Callable[[float], None] | None = None
    origin = Origin()

    def __init__(self, at: Location) -> None:
        self.at = at


Node = Typed | Items | Block


def is_empty(node: Node) -> bool:
    return isinstance(node, str) and not node.strip()


def as_list(node: Node) -> list[Node]:
    return node if isinstance(node, Items) else [node]
