"""One text for two queries: the subject's, which is under test, and its twin's."""

import re

SUBJECT, TWIN = 1, 2
FORK = re.compile("\x02(.*?)\x03(.*?)\x04", re.DOTALL)


def render(text, side):
    return FORK.sub(lambda fork: fork[side], text)


def either(subject, twin):
    return f"\x02{render(subject, SUBJECT)}\x03{render(twin, TWIN)}\x04"
