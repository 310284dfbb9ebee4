% Sets of nodes with no edge among them.
% Instance: node/1, edge/2.
{ in(X) } :- node(X).
:- edge(X,Y), in(X), in(Y).
