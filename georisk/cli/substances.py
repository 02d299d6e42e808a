from typing import Annotated

import typer

from georisk.cli.speech import say
from georisk.cli.terminal import print_table
from georisk.language import term
from georisk.messages import Key, Message, Numeral, joined

_BASES = {
    "manual": Message("manual"),
    "reference": Message("reference"),
    "derived": Message("derived"),
    "listed": Message("listed"),
    "typical": Message("typical"),
    "analogy": Message("analogy"),
    "unknown": Message("unknown"),
}


def substances(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME]", help=Message("An id or a name in English or Russian, or a part of one.")
        ),
    ] = None,
    method: Annotated[
        str, typer.Option(metavar="NAME", help=Message("The edition whose values are shown."))
    ] = "mchs-533",
) -> None:
    """List the built-in substances, or show one."""
    from georisk.api.substances import look_up

    found = look_up(name, method)
    if len(found) > 1:
        rows = ((each.id, each.name_ru, term(each.kind)) for each in found)
        print_table((say("Id"), say("Russian name"), say("Kind")), rows)
        return
    (one,) = found
    in_english = say.language.code == "en"
    print(f"{one.id}: {one.name_en}, {one.name_ru}" if in_english else f"{one.id}: {one.name_ru}")
    facts = {
        say("Also called"): "; ".join(one.aliases),
        say("Kind"): term(one.kind),
        say("Formula"): one.formula,
        say("Pool flame"): one.flame and term(one.flame),
        say("Note"): one.note,
    }
    print(*(f"{label}: {say.message(fact)}" for label, fact in facts.items() if fact), "", sep="\n")
    print_table(
        (say("Property"), say("Value"), say("Basis"), say("Source")),
        (
            (
                Key(key),
                Numeral(f"{each.value:.10g}"),
                joined([_BASES[each.basis], Message("unconfirmed") if each.doubt else ""], ", "),
                each.source,
            )
            for key, each in one.properties.items()
        ),
    )
