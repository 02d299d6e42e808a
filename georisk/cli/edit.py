from georisk.cli.terminal import SiteArgument


def edit(site: SiteArgument) -> None:
    """Place equipment on the plan, in a browser."""
    raise NotImplementedError
