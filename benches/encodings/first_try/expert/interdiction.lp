% The dual: how soon each place can be reached.
{ guard(X,Y) } :- road(X,Y,_,_).
by(X,0) :- entry(X).
by(Y,D+L) :- by(X,D), road(X,Y,L,_), not guard(X,Y), limit(N), D+L <= N.
:- exit(X), by(X,_).
:~ guard(X,Y), road(X,Y,_,P). [P,X,Y]
#show guard/2.
