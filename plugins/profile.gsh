# The profile runs once for a new context, and again at each `update`. Its aliases, variables and
# subs are kept in the context, so they cost nothing at later starts. Edit it as you like: gsh never
# replaces an edited profile. What must run at every start belongs in ~/.gshrc.

Print "gsh " & $gshversion & ": profile applied"

# An alias that hides a program applies in interactive shells only.
alias ls='ls --color=auto'
alias l='ls -CF'
alias la='ls -A'
alias ll='ls -alF'
alias grep='grep --color=auto'
alias fgrep='fgrep --color=auto'

# Short forms
alias ??='lprint'
alias clearsub='clearsubs'
alias clearvar='clearvars'
alias fcb='fromclipboard'
alias tcb='toclipboard'
alias hh='hist(-10)'
alias home='cd ~'
alias path='? env["PATH"]'

# The ends of a block and of the shell
alias done='loop until true'
alias exit='Quit 0'

# One-line loops: foreach(["a", "b"], Print value) and ifor(1, 3, Print i)
alias foreach()='do:;for each value as variant in &1:;&2:;next:;done'
alias ifor()='for i as integer = &1 to &2:;&3:;next'
