% The size of a transitive closure: all grounding, no search.
% Instance: edge/2.
path(X,Y) :- edge(X,Y).
path(X,Z) :- path(X,Y), edge(Y,Z).
cyclic(N) :- N = #count{ X : path(X,X) }.
#show cyclic/1.
