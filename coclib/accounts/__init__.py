"""A firm's accounts: reading them from files, and the ratios that follow from them."""

from coclib.accounts.ratio_analysis import ratios
from coclib.accounts.reading.reader import read_statements
from coclib.accounts.statements import Statements

__all__ = ["Statements", "ratios", "read_statements"]
