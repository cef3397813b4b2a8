class Error(RuntimeError):
    """The job could not be done."""


class UsageError(Error, ValueError):
    """The job was asked for wrongly: an unknown tool, option, layer or field, or an unusable value."""


class Cancelled(Error):
    """The progress function returned False. Nothing was written."""


class OverlaceWarning(UserWarning):
    """What the command line would print as a warning."""
