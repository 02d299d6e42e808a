"""Why the operating system refused a file, in words that can be translated."""

import errno

from georisk.messages import Message, reason, verbatim

_REFUSED = Message("Permission denied")
_CAUSES = {
    errno.EACCES: _REFUSED,
    errno.EPERM: _REFUSED,
    errno.ENOENT: Message("No such file or directory"),
    errno.EEXIST: Message("File exists"),
    errno.EISDIR: Message("Is a directory"),
    errno.ENOTDIR: Message("Not a directory"),
    errno.ENAMETOOLONG: Message("File name too long"),
    errno.ENOSPC: Message("No space left on device"),
    errno.EROFS: Message("Read-only file system"),
    errno.EIO: Message("Input/output error"),
}


def os_reason(error: OSError) -> Message:
    """A clause with no full stop. A rare cause is left in the system's own words."""
    return _CAUSES.get(error.errno or 0) or (verbatim(error.strerror) if error.strerror else reason(error))
