% A Hamiltonian cycle. Reachability makes the program non-tight.
% Instance: node/1, edge/2.
{ next(X,Y) } :- edge(X,Y).
:- node(X), not 1 { next(X,Y) } 1.
:- node(Y), not 1 { next(X,Y) } 1.
visited(Y) :- next(1,Y).
visited(Y) :- visited(X), next(X,Y).
:- node(X), not visited(X).
#show next/2.
