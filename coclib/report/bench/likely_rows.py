"""The rows that a user may choose from for an item, the likeliest first."""

from rapidfuzz import fuzz

from coclib.accounts.items import LABELS
from coclib.accounts.reading.model import Node, Role, Row, Statement
from coclib.accounts.reading.reader import Reading
from coclib.accounts.reading.structure.trees import statement_of
from coclib.accounts.reading.vocabulary.titles import Section

MOST = 150  # rows in a list


def likely_rows(reading: Reading, item: str) -> list[Row]:
    """Rows with the item's role, then those with none, in the statement where the item belongs."""

    def unlikeliness(statement: Statement, node: Node) -> tuple[int, ...]:
        likeness = fuzz.token_sort_ratio(node.label.lower(), LABELS[item].lower())
        return (
            statement.table.section is Section.NOTES,
            node.role != item and not (item.endswith("debt") and node.role.endswith("debt")),
            statement.kind is not statement_of(item),
            node.role != Role.UNEXPLAINED,
            -int(likeness) // 10 if likeness > 50 else 0,
        )

    known = {row for table in reading.tables for row in table.rows if row.values}
    nodes = [(tree, node) for tree in reading.trees for node in tree.walk() if node.row in known]
    ordered = {
        node.row.where: node.row for _, node in sorted(nodes, key=lambda p: unlikeliness(*p))
    }
    return list(ordered.values())[:MOST]
