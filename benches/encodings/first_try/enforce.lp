% Sceptical enforcement in argumentation: withdraw the fewest attacks so that there is a stable
% extension, and each one holds the claims.
% Instance: argument/1, attack/2, claim/1.
withdrawn(X,Y) :- attack(X,Y), not &k{ stands(X,Y) }.
stands(X,Y) :- attack(X,Y), not &k{ withdrawn(X,Y) }.

in(X) :- argument(X), not out(X).
out(Y) :- in(X), stands(X,Y).
:- claim(X), not &k{ in(X) }.

:~ &k{ withdrawn(X,Y) }. [1,X,Y]
#show withdrawn/2.
