% One stable extension, and saturation over all others.
{ withdrawn(X,Y) } :- attack(X,Y).
in(X) :- argument(X), not out(X).
out(Y) :- in(X), attack(X,Y), not withdrawn(X,Y).
:- claim(X), out(X).

yes(X) ; no(X) :- argument(X).
harmless(X,Y) :- withdrawn(X,Y).
harmless(X,Y) :- attack(X,Y), no(X).
fine :- attack(X,Y), not withdrawn(X,Y), yes(X), yes(Y).
fine :- no(Y), harmless(X,Y) : attack(X,Y).
fine :- yes(X) : claim(X).
yes(X) :- fine, argument(X).
no(X) :- fine, argument(X).
:- not fine.
:~ withdrawn(X,Y). [1,X,Y]
#show withdrawn/2.
