% For network.lp: a link breaks by a choice rule.
{ broken(X,Y) } :- link(X,Y).
