% Supermodels: solutions in which, if any one variable is forced to flip, flipping at most one other
% makes a solution again.
% Instance: variable/1, clause/3.
set(V) :- variable(V), &k{ set(V) }.
planned(pos(V)) :- set(V).
planned(neg(V)) :- variable(V), not set(V).
:- clause(A,B,C), not planned(A), not planned(B), not planned(C).

1 { breaks(V) : variable(V) } 1.
{ repairs(V) : variable(V) } 1.
flipped(V) :- breaks(V).
flipped(V) :- repairs(V).
holds(pos(V)) :- set(V), not flipped(V).
holds(pos(V)) :- flipped(V), not set(V).
holds(neg(V)) :- variable(V), not holds(pos(V)).
:- clause(A,B,C), not holds(A), not holds(B), not holds(C).
:- variable(V), not &m{ breaks(V) }.

#show set/1.
