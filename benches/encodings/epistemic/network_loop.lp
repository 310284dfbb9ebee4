% For network.lp: a link breaks by an even loop.
broken(X,Y) :- link(X,Y), not intact(X,Y).
intact(X,Y) :- link(X,Y), not broken(X,Y).
