"""XML from users' files. No entity is ever expanded, and a prefix needs no declared namespace."""

from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from gimbalscope.errors import InputError


def parse_xml(text: str) -> Element:
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.EntityDeclHandler = _refuse_entity
    body = text.lstrip()  # nothing may stand before a declaration, but editors put blank lines there
    try:
        parser.Parse(body.encode(errors="replace"), True)
    except expat.ExpatError as fault:
        line = fault.lineno + text.count("\n", 0, len(text) - len(body))
        raise InputError(f"this is not valid XML: {expat.ErrorString(fault.code)} at line {line}") from None
    return builder.close()


def require_no_entities(text: str) -> None:
    """For text that goes to another parser."""
    if "<!ENTITY" in text:
        _refuse_entity()


def _refuse_entity(*_: Any) -> None:
    raise InputError("it declares XML entities, which can grow without bound and are never expanded")
