% Is there an assignment of the outer variables under which a formula in disjunctive normal form
% holds for all inner ones?
% Instance: outer/1, inner/1, and cube/3, whose arguments are pos(V) or neg(V).
pick(V) :- outer(V), not &k{ not pick(V) }.

true(pos(V)) :- pick(V).
{ true(pos(V)) } :- inner(V).
true(neg(V)) :- outer(V), not true(pos(V)).
true(neg(V)) :- inner(V), not true(pos(V)).

valid :- cube(A,B,C), true(A), true(B), true(C).
:- not &k{ valid }.

#show pick/1.
