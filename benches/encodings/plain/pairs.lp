% Pairing off an even number n of guests, each of whom knows a few others, by one count over all pairs.
#const n = 10.
guest(0..n-1).
known(X,Y) :- guest(X), Y = (X+1; 7*X+3; X*X+5) \ n, X != Y.
{ pair(X,Y) } :- known(X,Y).
:- guest(X), 2 { pair(X,Y) ; pair(Y,X) }.
:- #count{ X,Y : pair(X,Y) } < n/2.
#show pair/2.
