import georisk
from georisk.cli.terminal import (
    LanguageOption,
    MethodOption,
    OutputOption,
    SiteArgument,
    print_verdicts,
    progress_bar,
    report_warnings,
)


def report(
    site: SiteArgument, output: OutputOption = None, method: MethodOption = None, lang: LanguageOption = None
) -> None:
    """Write the report for a reviewer, for Word and for a browser."""
    with progress_bar() as progress:
        from georisk.api.load import default_folder
        from georisk.api.wording import language_of

        folder = output or default_folder(site)
        result = georisk.assess(georisk.load_site(site, method=method, language=lang), progress=progress)
        files = result.report(folder)
    report_warnings(result)
    say = language_of(result)
    print(say("Wrote {files} to {folder}", files=", ".join(file.name for file in files), folder=folder))
    print_verdicts(result)
