from georisk.cli.speech import say
from georisk.cli.terminal import MethodOption, SiteArgument, printable, progress_bar, warn


def validate(site: SiteArgument, method: MethodOption = None) -> None:
    """Say what was read and list every problem, without computing its risk."""
    with progress_bar() as progress:
        from georisk.api.load import describe_site

        contents, sections, warnings = describe_site(say.load(site, method), progress)
    for heading, lines in sections.items():
        shown = (f"  {printable(say.message(line))}" for line in lines)
        print(printable(say.message(heading)), *shown, sep="\n", flush=True)
    warn(warnings)
    print(say("The site is valid ({contents}).", contents=contents))
