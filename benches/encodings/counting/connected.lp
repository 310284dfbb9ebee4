% Sets of edges that connect all nodes. Reachability is a positive loop.
% Instance: node/1, edge/2.
{ up(X,Y) } :- edge(X,Y).
reached(1).
reached(Y) :- reached(X), up(X,Y).
reached(X) :- reached(Y), up(X,Y).
:- node(X), not reached(X).
