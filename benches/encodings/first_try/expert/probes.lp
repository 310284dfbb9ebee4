% Saturation over pairs of states.
{ watch(V) } :- variable(V).
state(1;2).
false(S,pos(V)) ; false(S,neg(V)) :- state(S), variable(V).
fine :- clause(A,B,C), false(S,A), false(S,B), false(S,C).
fine :- watch(V), false(S,pos(V)), false(3-S,neg(V)).
same(V) :- false(1,pos(V)), false(2,pos(V)).
same(V) :- false(1,neg(V)), false(2,neg(V)).
fine :- same(V) : variable(V).
false(S,(pos(V);neg(V))) :- fine, state(S), variable(V).
:- not fine.
:~ watch(V). [1,V]
#show watch/1.
