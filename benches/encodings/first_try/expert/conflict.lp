% Saturation.
slot(1..3).
requirement(apart(X,Y),W) :- apart(X,Y,W).
requirement(barred(X,S),W) :- barred(X,S,W).
{ blame(R) } :- requirement(R,_).
at(X,S) : slot(S) :- node(X).
violated :- blame(apart(X,Y)), at(X,S), at(Y,S).
violated :- blame(barred(X,S)), at(X,S).
at(X,S) :- violated, node(X), slot(S).
:- not violated.
:~ blame(R), requirement(R,W). [W,R]
#show blame/1.
