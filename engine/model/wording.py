"""Moments and lengths of a shop, as a message or a list words them."""

from engine.model.shop import Shop
from engine.model.time import decimal_text


def moment_words(shop: Shop, tick: int, end: bool = False) -> str:
    """A date if the shop has a calendar, and else the number."""
    return shop.clock.text(tick, end) if shop.clock else decimal_text(tick)


def length_words(shop: Shop, ticks: int) -> str:
    return decimal_text(ticks, grouped=True) + (f" {shop.clock.unit}" if shop.clock else "")
