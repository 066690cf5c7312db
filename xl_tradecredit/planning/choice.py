"""Which model plans which item."""

from typing import Any

import numpy as np

from ..cells import BAD_VALUE, ERRORS, ErrorValue, as_text
from ..errors import listed, suggestion
from ..models.catalogue import CARDS, Card
from ..models.numerics import Codes
from ..models.parameters import PARAMETERS
from .items import Items, as_choice

MODELS = sorted(CARDS.values(), key=lambda card: len(card.required))
"""Of models that fit an item equally well, the one that asks for least is taken."""
NONE = -1
PARTICULAR = [
    name for name in PARAMETERS if 0 < sum(name in card.symbols for card in MODELS) < len(MODELS)
]


def choose_models(items: Items) -> Codes:
    """Each item's position in MODELS: from its cell, else the setting, else what it fills."""
    setting = items.option("model", CARDS)
    chosen = np.full(items.count, MODELS.index(CARDS[setting]) if setting else NONE)
    unnamed = chosen == NONE
    if "model" in items.table.inputs:
        texts = [as_text(cell).strip() for cell in items.table.inputs["model"].cells]
        positions = {card.name: position for position, card in enumerate(MODELS)}
        codes = {text: positions.get(as_choice(text), NONE) for text in set(texts)}
        named = np.array([bool(text) for text in texts], bool)
        chosen = np.where(named, np.array([codes[text] for text in texts], int), chosen)
        unnamed &= ~named
        for item in np.flatnonzero(named & (chosen == NONE)).tolist():
            text = texts[item]
            error = ErrorValue(text) if text in ERRORS else BAD_VALUE
            items.problems.add(
                item, "model", f'model is "{text}". {suggestion(text, CARDS)}', error
            )
    return np.where(unnamed, _inferred(items, unnamed), chosen) if unnamed.any() else chosen


def says_something(name: str, value: Any) -> Any:
    """Whether a value is there, and is not the very one that leaving it out would give."""
    return ~np.isnan(value) & (value != PARAMETERS[name].default)


def _inferred(items: Items, unnamed: Any) -> Codes:
    """The model that ignores least: of the row's values, then the settings, then mere zeros."""
    own = {n: says_something(n, items.own[n]) for n in PARTICULAR if n in items.own}
    ignored = np.zeros((len(MODELS), items.count), np.int32)
    for position, card in enumerate(MODELS):
        for name in PARTICULAR:
            if name in card.symbols:
                continue
            if name in own:
                ignored[position] += 10_000 * own[name] + ~np.isnan(items.own[name])
            if name in items.shared:
                ignored[position] += 100 * says_something(name, items.shared[name])
    best = ignored.argmin(axis=0)

    def unused(card: Card, item: int) -> list[str]:
        return [name for name in own if own[name][item] and name not in card.symbols]

    least = ignored.min(axis=0) // 10_000
    for item in np.flatnonzero(unnamed & (least > 0)).tolist():
        card = MODELS[best[item]]
        ours = unused(card, item)
        for rival in MODELS:
            if len(theirs := unused(rival, item)) == len(ours) and theirs != ours:
                both = listed(dict.fromkeys(theirs + ours))
                text = (
                    f"No model takes {both} together. Clear one, "
                    f"or choose {card.name} or {rival.name} in a model column."
                )
                items.problems.add(item, ours[0], text, BAD_VALUE)
                best[item] = NONE
                break
    return np.asarray(best)
