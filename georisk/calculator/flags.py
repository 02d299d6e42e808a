"""What the map's own code says of a site file's keys, said of the calculator's flags."""

from typing import Any

from georisk.calculator.case import CalcModel
from georisk.calculator.options import flag
from georisk.messages import Counted, Joined, Key, Message, N, joined

# By a phrase of the template whose advice fits only a site file.
_REWORDED = {
    "leave out {fill} and {phase}": N(
        "{substance} is above its critical temperature, so it has no liquid. For a liquefied gas, give the "
        "{temperature} at which it is kept. For a compressed gas, leave out {phase}."
    ),
    'Give {phase} = "gas" if': N(
        '{below}, so it is taken as a gas. Give {phase} gas if that is meant, or else "liquid".'
    ),
    'needs only {phase} = "gas"': N("A compressed gas needs only {phase} gas."),
    "Otherwise give the value, or name a further load": N(
        'For a liquid, the spread is "pool". Otherwise give the value, or name a further --load that has it.'
    ),
    "Give the value, or name a further load": N("Give the value, or name a further --load that has it."),
    "or say once which it is": N('substance "{name}" fits several: {listed}. Name one.'),
}


def in_flags(message: Message, model: CalcModel) -> Message:
    if isinstance(message, Key):
        return joined([flag(message)]) if message in model.option else message
    template = next((own for phrase, own in _REWORDED.items() if phrase in message.msgid), message.msgid)
    values: dict[str, Any] = {
        name: in_flags(each, model) if isinstance(each, Message) else each
        for name, each in message.values.items()
    }
    if template == message.msgid and all(values[name] is each for name, each in message.values.items()):
        return message
    if isinstance(message, Joined):
        return joined(values.values(), message.separator)
    if isinstance(message, Counted):
        return Counted(template, message.plural, **values)
    return Message(template, **values)
