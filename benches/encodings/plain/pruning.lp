% Closing roads among n towns until a spanning tree is left. Local search cannot see the loops.
#const n = 10.
town(0..n-1).
road(X,Y) :- town(X), Y = (X+1; 3*X+2; 5*X+1; X*X+7) \ n, X != Y.
{ closed(X,Y) } :- road(X,Y).
open(X,Y) :- road(X,Y), not closed(X,Y).
reached(0).
reached(Y) :- reached(X), open(X,Y).
reached(X) :- reached(Y), open(X,Y).
:- town(X), not reached(X).
:- #count{ X,Y : open(X,Y) } >= n.
#show closed/2.
