# Ctrl-X j starts a jump.
"\C-xj": "jump "
