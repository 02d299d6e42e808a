import georisk
from georisk.cli.speech import say
from georisk.cli.terminal import (
    MethodOption,
    OutputOption,
    SiteArgument,
    print_verdicts,
    progress_bar,
    report_warnings,
)


def report(site: SiteArgument, output: OutputOption = None, method: MethodOption = None) -> None:
    """Write the report for a reviewer, for Word and for a browser."""
    with progress_bar() as progress:
        from georisk.api.load import default_folder

        folder = output or default_folder(site)
        result = georisk.assess(say.load(site, method), progress=progress)
        files = result.report(folder)
    report_warnings(result)
    print(say("Wrote {files} to {folder}", files=", ".join(file.name for file in files), folder=folder))
    print_verdicts(result)
