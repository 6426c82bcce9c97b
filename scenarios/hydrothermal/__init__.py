"""A hydrothermal dispatch model that gives paired spot prices and generation."""

from scenarios.hydrothermal.series import generate
from scenarios.hydrothermal.system import parse_system, read_system

__all__ = ["generate", "parse_system", "read_system"]
