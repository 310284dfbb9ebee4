% A Hamiltonian cycle that never says that each node needs a successor. Only counting shows that.
% Instance: node/1, edge/2.
{ next(X,Y) : edge(X,Y) } 1 :- node(X).
:- node(Y), 2 { next(X,Y) }.
visited(Y) :- next(1,Y).
visited(Y) :- visited(X), next(X,Y).
:- node(X), not visited(X).
#show next/2.
