"""The one exception that means "the input is at fault"."""


class InputError(ValueError):
    """Bad input. The message names the cause and, where there is one, the fix.

    The command line prints the message and exits with status 2.

    >>> issubclass(InputError, ValueError)
    True
    """
