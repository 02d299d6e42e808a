from calc_cases import MODELS
from georisk.method.substances import built_in_substances


def typed_words(model):
    """The English that a user types or a program reads, which no language translates."""
    words = [*MODELS, *model.results, *(each.id for each in built_in_substances()), "georisk calc substances"]
    words += (each for option in model.options for each in option.choices)
    words += ["kind level door people"] if "segment" in model.option else []
    return " ".join((*words, model.example))
