% For network.lp: a link breaks by a disjunction.
broken(X,Y) ; intact(X,Y) :- link(X,Y).
