% An exists-forall formula by saturation, which needs the minimality check.
% Instance: outer/1, inner/1, and cube/3, whose arguments are pos(V) or neg(V).
true(pos(V)) ; true(neg(V)) :- outer(V).
true(pos(V)) ; true(neg(V)) :- inner(V).
valid :- cube(A,B,C), true(A), true(B), true(C).
true(pos(V)) :- valid, inner(V).
true(neg(V)) :- valid, inner(V).
:- not valid.
#show.
